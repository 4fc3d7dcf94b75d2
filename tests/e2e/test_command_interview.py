"""`nfsm mine` with a person at the terminal."""
import re
import signal

from commands import CommandTest

# One question of two steps, since the first output decides nothing about the second.
TWO_STEPS = "p -> q : a / x | y\nq -> q : a / v | w\ntest a a\n"
TWO_QUESTIONS = "p -> p : a, b / x | y\ntest a\ntest b\n"
LOCK = ("# How many tries?\ndoubt limit = 9 | 10\nvar tries : 0..10 = 0\n"
        "s -> s : bad [tries < limit] / retry { tries = tries + 1 }\n"
        "s -> s : bad [else] / locked\n")


class Interview(CommandTest):
    def mine(self, text, typed, *flags, code):
        self.write("m.nfsm", text)
        return self.nfsm("mine", "m.nfsm", *flags, typed="\n".join(typed.split()) + "\n",
                         code=code)

    def answers(self):
        return re.findall(r"^(?:expect|reject) .*", self.read("m.nfsm"), re.MULTILINE)

    def test_steps_are_answered_by_number_or_name(self):
        done = self.mine(TWO_STEPS, "2 nonsense v", code=0)
        self.assertEqual(self.answers(), ["expect a/y a/v"])
        self.assertIn("(0 of 2 doubts settled, about 2 prompts left)", done.stderr)
        self.assertIn("Type the number or the name", done.stderr)
        self.assertIn("p -> q : a / y\n", done.stdout)
        self.nfsm("check", "--resolved", "-", typed=done.stdout)

    def test_a_number_never_means_another_output(self):
        self.mine("p -> p : a / 0 | 1\ntest a\n", "1", code=0)
        self.assertEqual(self.answers(), ["expect a/1"])

    def test_quitting_keeps_half_an_answer_and_the_next_run_resumes(self):
        self.mine(TWO_STEPS, "y q", code=3)
        self.assertEqual(self.answers(), ["expect a/y"])
        self.nfsm("mine", "m.nfsm", typed="w\n")
        self.assertEqual(self.answers(), ["expect a/y a/w"])

    def test_undo_takes_back_a_step_or_a_question(self):
        self.mine(TWO_STEPS, "y u x w", code=0)
        self.assertEqual(self.answers(), ["expect a/x a/w"])
        self.mine(TWO_QUESTIONS, "y u x y", code=0)
        self.assertEqual(self.answers(), ["expect a/x", "expect b/y"])

    def test_undoing_everything_restores_the_file(self):
        text = TWO_QUESTIONS.rstrip().replace("\n", "\r\n")
        self.assertIn("Nothing to undo", self.mine(text, "y u u", code=3).stderr)
        self.assertEqual(self.read("m.nfsm"), text)

    def test_i_dont_know_asks_something_else(self):
        self.mine(TWO_QUESTIONS, "? y q", code=3)
        self.assertEqual(self.answers(), ["expect b/y"])

    def test_none_of_these_is_a_conflict_that_can_be_undone(self):
        self.assertIn("[conflict]", self.mine(TWO_QUESTIONS, "n ? q", code=1).stderr)
        self.assertEqual(self.answers(), ["reject a/x", "reject a/y"])
        self.mine(TWO_QUESTIONS, "n ? u n u x x", code=0)
        self.assertEqual(self.answers(), ["expect a/x", "expect b/x"])

    def test_a_step_that_all_candidates_share_can_be_disputed(self):
        done = self.mine("p -> q : a / x\nq -> q : a / y | z\n", "n !1 y q", code=1)
        self.assertIn("!1) Step 1 is wrong: a / x", done.stderr)
        self.assertIn("a) Add `p -> q : a / y`", done.stderr)
        self.assertEqual(self.answers(), ["expect a/y"])

    def test_a_skipped_doubt_waits_until_the_others_are_settled(self):
        model = ("doubt d = no | yes\notherwise ignore\np -> q : a / -\nq -> r : a / -\n"
                 "* -> (stay) : b [d] / x\n* -> (stay) : b [else] / y\nr -> r : c / x | y\n")
        self.mine(model, "? x q", code=3)
        self.assertIn("skip b\nexpect a/- a/- c/x\n", self.read("m.nfsm"))

    def test_the_real_output_leads_to_a_repair(self):
        done = self.mine("é -> é : a / x | y\r\n", "n a/b sûr a", code=0)
        self.assertIn("Type one name", done.stderr)
        self.assertIn("a) Add `é -> é : a / sûr`", done.stderr)
        self.assertEqual(self.read("m.nfsm"),
                         "é -> é : a / x | y\r\né -> é : a / sûr\r\nexpect a/sûr\r\n")

    def test_a_new_output_is_declared_and_all_of_it_can_be_undone(self):
        text = "outputs x y\np -> p : a, b / ?\ntest a\n"
        self.mine(text, "n é a q", code=3)
        self.assertEqual(self.read("m.nfsm"), "outputs x y é\np -> p : a, b / x | y\n"
                                              "p -> p : a / é\ntest a\nexpect a/é\n")
        self.mine(text, "n é a u u q", code=3)
        self.assertEqual(self.read("m.nfsm"), text)

    def test_naming_an_offered_output_chooses_it(self):
        self.mine(TWO_STEPS, "n y v", code=0)
        self.assertEqual(self.answers(), ["expect a/y a/v"])

    def test_a_prompt_shows_the_doubt_and_a_folded_table(self):
        done = self.mine(LOCK, "=10", code=0)
        self.assertIn("m.nfsm:2: How many tries?\n  bad × 9 / retry\n  bad     / ?\n", done.stderr)
        self.assertEqual(self.read("m.nfsm"), LOCK + "assume [limit == 10]\n")

    def test_only_the_steps_that_were_shown_are_saved(self):
        for strategy in "stepwise", "best", "paper":
            self.mine("p -> p : a / x | y\np -> p : b / z\ntest b a b b\n", "y",
                      "--strategy", strategy, code=0)
            self.assertEqual(self.answers(), ["expect b/z a/y"])

    def test_a_preset_test_is_followed_in_one_line(self):
        self.mine(TWO_STEPS, "y u x w", "--strategy", "best", code=0)
        self.assertEqual(self.answers(), ["expect a/x a/w"])

    def test_a_skip_outlasts_quitting_and_can_be_asked_again(self):
        self.mine(TWO_QUESTIONS, "? q", code=3)
        self.assertEqual(self.read("m.nfsm"), TWO_QUESTIONS + "skip a\n")
        self.mine("p -> p : a / x | y\nskip a\n", "s u q", code=3)
        self.assertEqual(self.read("m.nfsm"), "p -> p : a / x | y\nskip a\n")
        self.nfsm("mine", "m.nfsm", typed="s\ny\n")
        self.assertEqual(self.read("m.nfsm"), "p -> p : a / x | y\nexpect a/y\n")

    def test_a_slip_is_caught_and_replaced(self):
        for typed, flags in ("x c y y y", ()), ("x y y y", ("--confirm",)):
            done = self.mine("p -> p : a / x | y\n", typed, *flags, code=0)
            self.assertIn("Line 2 was wrong, and is replaced: at step 1, a gives y and not x.",
                          done.stderr)
            self.assertEqual(self.answers(), ["expect a/y", "expect a/y"])
            self.assertIn("p -> p : a / y\n", done.stdout)

    def test_a_slip_in_the_cross_check_leaves_the_first_answer(self):
        done = self.mine("p -> p : a / x | y\n", "x y x x", "--confirm", code=0)
        self.assertIn("Line 3 was wrong", done.stderr)
        self.assertEqual(self.answers(), ["expect a/x", "expect a/x"])

    def test_a_replacement_can_be_undone(self):
        self.mine("p -> p : a, b / x | y\nexpect a/x\nexpect a/y\n", "c y u q", code=1)
        self.assertEqual(self.answers(), ["expect a/x", "expect a/y"])

    def start(self, text):
        self.write("m.nfsm", text)
        terminal = self.terminal("mine", "m.nfsm")
        terminal.read(until=b"q) Quit")
        return terminal

    def reply(self, terminal, line):
        terminal.type(line)
        terminal.read(until=b"q) Quit")

    def test_edits_made_meanwhile_survive_answers_and_undo(self):
        terminal = self.start(TWO_QUESTIONS)
        edited = "inputs b a\noutputs y x\n" + TWO_QUESTIONS  # It renumbers every name.
        self.write("m.nfsm", edited)
        self.reply(terminal, "y")
        self.assertEqual(self.answers(), ["expect a/y"])
        self.write("m.nfsm", self.read("m.nfsm") + "# later\n")
        self.reply(terminal, "u")
        self.assertEqual(self.read("m.nfsm").split(), (edited + "# later").split())

    def test_undo_leaves_an_answer_that_was_edited(self):
        terminal = self.start(TWO_QUESTIONS)
        self.reply(terminal, "y")
        edited = TWO_QUESTIONS + "expect a/y b/x\n"
        self.write("m.nfsm", edited)
        self.reply(terminal, "u")
        self.reply(terminal, "u")
        self.assertEqual(self.read("m.nfsm"), edited)

    def test_an_answer_that_no_longer_fits_is_shown(self):
        terminal = self.start(TWO_QUESTIONS)
        self.write("m.nfsm", "p -> p : c / x\n")
        terminal.type("y")
        self.assertIn(b"not saved: expect a/y", terminal.read())
        self.assertEqual(terminal.wait(), 2)
        self.assertEqual(self.read("m.nfsm"), "p -> p : c / x\n")

    def test_an_interrupt_loses_nothing_and_leaves_nothing(self):
        terminal = self.start(TWO_STEPS)
        self.reply(terminal, "y")
        terminal.process.send_signal(signal.SIGINT)
        self.assertEqual(terminal.wait(), -signal.SIGINT)
        self.assertEqual(self.answers(), ["expect a/y"])
        self.assertEqual(list(self.folder.glob(".*")), [])
