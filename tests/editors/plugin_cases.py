"""What the plugin must do in both Vim and Neovim, judged on the real screen."""
import os
import random
import re
import signal
from pathlib import Path

from terminal import behave_alike, example, nfsm, response

NORMAL = "\x1c\x0e"  # Unlike Escape, this cannot be taken for the start of another key.
QUESTION = r"What is the output for \S+ \(step \d+ of \d+\)[\s\S]*None of these[\s\S]*╯"
DOOR = ("zu🚪 -> öffnen : drücken / ja | nein", "öffnen -> zu🚪 : drücken / ja")
VIMRC = ["set nocompatible encoding=utf-8 hidden laststatus=2 noswapfile shortmess+=F",
         "set statusline=[%{nfsm#Status()}]\\ %L\\ lines", "filetype plugin on", "syntax on"]


def text_of(lines, end="\n"):
    return "".join(line + end for line in lines)


class PluginCases:
    """Mixed into a TerminalTest that has start(vimrc)."""

    def open(self, text=text_of(DOOR), *settings, status="2 candidates, open"):
        self.file.write_bytes(text.encode())
        self.start(text_of(VIMRC + list(settings)))
        self.see_status(status)

    def see_status(self, status):
        self.see(rf"^\[{status}\]")

    def pick(self, title):
        self.type(self.see(rf"│ +(\d)  {title}")[1])

    def answer_until_resolved(self, truth):
        question = None
        while True:
            def news():
                screen = self.finished_screen()
                popup = re.findall("│(.*)│", screen)
                asks = re.search(QUESTION, screen) and popup != question
                return (asks or ", resolved]" in screen) and (popup, screen)

            question, screen = self.until("the next question", news)
            if ", resolved]" in screen:
                return
            inputs = re.findall(r"^ +(\S+) +/ \S+ *$", "\n".join(question), re.MULTILINE)
            self.pick(re.escape(response(truth, inputs)[-1]) + r" \(")

    def whole_session(self, name, count, line_end):
        original = example(name).replace("\n", line_end)
        self.open(original, status=f"{count} candidates, open")
        self.type("Gooops => x" + NORMAL)
        self.see_status("invalid")
        self.see(r"^E oops => x .*Write the arrow")
        self.type("dd")
        self.see_status(f"{count} candidates, open")
        self.see_no("^E ")
        self.command("NfsmAsk")
        truth = example(f"{name}.truth")
        self.answer_until_resolved(truth)
        self.see("nfsm: Nothing is left to ask")
        self.assertNotIn("not recorded", self.value("execute('messages')"))
        resolved = self.saved()
        self.assertEqual(resolved[:len(original)], original)
        self.assertRegex(resolved[len(original):], rf"\A\s*(expect [^\r\n]+{line_end}){{2,}}\Z")
        self.assertTrue(behave_alike(resolved, truth))
        self.type("u")
        before = resolved[:resolved.rindex("expect")]
        self.see_status(nfsm("analyze", before)["count"]["text"] + " candidates, open")
        self.assertEqual(self.saved(), before)

    def test_a_whole_session(self):
        self.whole_session("card-pin", 12288, "\n")

    def test_a_whole_session_with_windows_line_ends(self):
        self.whole_session("paper", 8, "\r\n")

    def test_the_menu_moves_goes_back_and_closes(self):
        model = ["s -> s : a, b / no | yes", "test a b"]
        self.open(text_of(model), status="4 candidates, open")
        self.command("NfsmAsk")
        self.see("step 1 of 2")
        self.type("jjk\r")
        self.see(r"a / yes .*\n.* b / \?")
        self.pick("Back")
        self.see("step 1 of 2")
        self.type("q")
        self.see_no("step 1 of 2")
        self.await_lines(*model)

    def test_a_long_question_keeps_its_choices_in_view_and_scrolls(self):
        self.open("s -> s : first, a / ok\ns -> s : b / no | yes\ntest first" + " a" * 60 + " b\n")
        self.command("NfsmAsk")
        self.see(QUESTION)
        self.type("\x15" * 15)
        self.see("│ +first / ok")
        self.type("2")
        self.see_status("1 candidate, resolved")

    def test_asks_about_one_line(self):
        self.open("s -> s : a, b / no | yes\ntest a\ntest b # why", status="4 candidates, open")
        self.command("3NfsmAsk")
        self.pick("yes")
        self.see_status("2 candidates, open")
        self.assertEqual(self.saved(), "s -> s : a, b / no | yes\ntest a\nexpect b/yes # why\n")

    def test_an_answer_after_a_last_line_without_a_newline(self):
        self.open("\n".join(DOOR), "set nofixendofline")
        self.command("NfsmAsk")
        self.pick("nein")
        self.see_status("1 candidate, resolved")
        self.assertEqual(self.saved().split(), " ".join(DOOR).split() + ["expect", "drücken/nein"])

    def test_a_model_is_written_from_nothing_and_emptied(self):
        self.open("", status="invalid")
        self.type("is -> s : a / 0 | 1" + NORMAL)
        self.see_status("2 candidates, open")
        self.type("dd")
        self.see_status("invalid")
        self.assertNotRegex(self.value("execute('messages')"), r"E\d+:")

    def test_a_buffer_that_must_not_change_records_nothing(self):
        self.open()
        self.command("setlocal nomodifiable | NfsmAsk")
        self.pick("nein")
        self.see("the answer was not recorded")
        self.await_lines(*DOOR)

    def test_a_slow_question_is_announced_and_leaves_the_editor_free(self):
        # Even one candidate is hard to find, with no known target and random answers.
        rng = random.Random(1)
        answers = ["expect" + "".join(f" {name}/{rng.randrange(2)}" for name in f"{test:06b}" * 3)
                   for test in range(64)]
        # Tests that begin alike must agree, so only the steps after the sixth are judged.
        answers = [re.sub(r"/\d", "/?", answer, count=6) for answer in answers]
        self.open(text_of([", ".join(map(str, range(120))) + " -> ? : 0, 1 / 0 | 1", *answers]),
                  "let g:nfsm_budget = 100000000", status="")
        self.command("NfsmAsk")
        self.see(r"nfsm: Choosing a question\.\.\.")
        self.command("silent %delete | call setline(1, 's -> s : a / 0 | 1')")
        self.see(QUESTION)

    def test_a_conflict_offers_a_way_out(self):
        self.open(text_of(DOOR) + "expect drücken/oh\n", status="0 candidates, conflict")
        self.command("NfsmAsk")
        self.pick("Retract")
        self.see(QUESTION)
        self.type("q")
        self.see_no(QUESTION)
        self.await_lines(*DOOR)

    def test_names_stay_text(self):
        self.open('s -> s : "%{1+1}<CR>" / "%s|q" | "\'$HOME"\n')
        self.command("NfsmAsk")
        self.see(re.escape('for "%{1+1}<CR>"?'))
        self.pick(re.escape('"%s|q"'))
        self.see_status("1 candidate, resolved")
        self.assertIn('expect "%{1+1}<CR>"/"%s|q"\n', self.saved())

    def test_diagnostics_are_in_the_location_list_at_their_bytes(self):
        self.open("inputs ä\n🚪 -> 🚪 : ä / 0\n🚪 -> 🚪 : ö / 0\n", status="invalid")
        self.command("NfsmDiagnostics")
        self.see(r"\|3 col 16")

    def test_completion(self):
        self.open()
        self.type("Gozu🚪 -> öf\x18\x0f")
        self.see("zu🚪 -> öffnen(?! :)")

    def test_hover(self):
        self.open()
        self.type("$")
        self.command("NfsmHover")
        self.see("used by 50% of 2")

    def test_definition(self):
        self.open()
        self.type("2G0fz")
        self.command("NfsmDefinition")
        self.until("the jump", lambda: self.value("getpos('.')[1:2]") == [1, 1])

    def test_rename_is_one_undo_step(self):
        self.open()
        self.type("2G0fz")
        self.command('NfsmRename "a | é"')
        self.await_lines(*(line.replace("zu🚪", '"a | é"') for line in DOOR))
        self.type("u")
        self.await_lines(*DOOR)

    def test_a_refused_rename_gives_the_reason(self):
        self.open()
        self.command("NfsmRename öffnen")
        self.see("already")

    def test_format_ends_before_the_next_command(self):
        self.open("é-->é:a/0|1\n\n\n\nTEST a\n\n\n")
        self.command("NfsmFormat | silent write")
        self.value("0")
        self.assertEqual(self.file.read_bytes().decode(), "é -> é : a / 0 | 1\n\ntest a\n")

    def test_quick_fix(self):
        self.open("é → é : a / 0 | 1\n", status="invalid")
        self.command("NfsmAction")
        self.choose_action("Use plain arrows")
        self.see_status("2 candidates, open")
        self.await_lines("é -> é : a / 0 | 1")

    def test_an_answer_keeps_the_setting_of_its_question(self):
        lines = ["option loud = no | yes", "p -> p : ring [loud] / bell | horn",
                 "p -> p : ring [else] / -"]
        self.open(text_of(lines))
        self.command("NfsmAsk")
        self.pick("horn")
        self.see_status("1 candidate, resolved")
        self.assertEqual(self.value("getline('$')"), "expect [loud] ring/horn")

    def check_colours(self, lines, expected):
        self.open(text_of(lines), status=".+")
        for line, word, group in expected:
            at = f"synID({line}, {lines[line - 1].index(word) + 1}, 1)"
            self.assertEqual(self.value(f"synIDattr(synIDtrans({at}), 'name')"), group,
                             (line, word))

    def test_colours(self):
        self.check_colours(
            ['test -> "a#b" | ? : in, # note', '  put / out', 'EXPECT in/out put/?', 'test in'],
            [(1, "test", "Type"), (1, "->", "Statement"), (1, "#b", "Type"), (1, "?", "Special"),
             (1, "in", "Identifier"), (1, "note", "Comment"), (2, "put", "Identifier"),
             (2, "out", "Constant"), (3, "EXPECT", "Statement"), (3, "out", "Constant"),
             (3, "put", "Identifier"), (4, "test", "Statement"), (4, "in", "Identifier")])

    def test_colours_of_rules(self):
        self.check_colours(
            ["doubt limit = 3 | 4 # why", "var n2 : 0..9", "group both = p, yes",
             "*, var -> (stay) : go [n2 < limit and not no] / say(n2 + 1) { n2 = 0 }",
             "doubt -> (never) : go [else", "observe state", "assume[limit == 3]",
             "expect [fast] pay(5, yes)/say(2) go/(never)", "inputs pay(sum : bool) go",
             "otherwise never", "option fast = no | yes"],
            [(1, "doubt", "Statement"), (1, "limit", "PreProc"), (1, "3", "Constant"),
             (1, "why", "Comment"), (2, "var", "Statement"), (2, "2", "PreProc"),
             (2, "0", "Constant"), (2, "..", "Statement"), (2, "9", "Constant"),
             (3, "group", "Statement"), (3, "yes", "Type"), (4, "*", "Special"), (4, "var", "Type"),
             (4, "stay", "Special"), (4, "go", "Identifier"), (4, "limit", "PreProc"),
             (4, "and", "Statement"), (4, "no]", "Constant"), (4, "say", "Constant"),
             (4, "+", "Statement"), (4, "n2 =", "PreProc"), (5, "doubt", "Type"),
             (5, "never", "Special"), (5, "else", "Statement"), (6, "state", "Statement"),
             (7, "assume", "Statement"), (7, "limit", "PreProc"), (8, "fast", "PreProc"),
             (8, "pay", "Identifier"), (8, "yes", "Constant"), (8, "say", "Constant"),
             (8, "go", "Identifier"), (8, "never", "Special"), (9, "bool", "Statement"),
             (9, "go", "Identifier"), (10, "never", "Statement"), (11, "option", "Statement")])

    def test_follows_a_renamed_and_a_reloaded_buffer(self):
        self.open()
        self.command("silent saveas other\\ ü.nfsm")
        self.type("A | oh" + NORMAL)
        self.see_status("3 candidates, open")
        self.command("silent edit!")
        self.see_status("2 candidates, open")
        self.command("NfsmAsk")
        self.pick("nein")
        self.see_status("1 candidate, resolved")

    def test_follows_a_hidden_buffer_and_one_that_is_opened_again(self):
        self.open()
        self.command("enew")
        self.see_status("")
        self.command("call setbufline(1, 1, getbufline(1, 1)[0] . ' | oh')")
        self.until("the count", lambda: self.value("getbufvar(1, 'nfsm_status').count.text") == "3")
        self.command("bdelete! 1 | buffer 1")
        self.see_status("2 candidates, open")

    def test_another_file_type_ends_the_service(self):
        self.open()
        self.command("set filetype=text")
        self.see_status("")
        self.see_no("50%")
        self.assertEqual(self.value("exists(':NfsmAsk')"), 0)

    def test_maps_no_keys(self):
        self.open()
        self.assertNotIn("nfsm", self.value("execute('verbose map') . execute('verbose map!')"))

    def test_settings_reach_the_server(self):
        self.open(text_of(DOOR), "let g:nfsm_max_options = 1")
        self.see('"maxOptions" must be')

    def test_the_status_has_an_event(self):
        self.open(text_of(DOOR), "autocmd User NfsmStatus let g:seen = nfsm#Status()")
        self.assertEqual(self.value("g:seen"), "2 candidates, open")

    def test_a_missing_program_leads_to_the_help(self):
        self.open(text_of(DOOR), "let g:nfsm_program = 'no such'", status="")
        self.see('cannot find "no such". See :help nfsm-install')
        self.command("let g:nfsm_program = '~/bin/nfsm' | NfsmRestart")
        self.see_status("2 candidates, open")

    def servers(self):
        editor = self.tmux("display-message", "-p", "#{pane_pid}").strip()
        return Path(f"/proc/{editor}/task/{editor}/children").read_text().split()

    def test_a_crashed_server_starts_again(self):
        self.open()
        [server] = self.servers()
        os.kill(int(server), signal.SIGKILL)
        self.until("a new server", lambda: set(self.servers()) - {server})
        self.type("\rggA | oh" + NORMAL)
        self.see_status("3 candidates, open")

    def test_a_server_that_keeps_crashing_is_given_up(self):
        self.file.write_text("s -> s : a / 0\n")
        self.start(text_of(VIMRC + ["set cmdheight=12", "let g:nfsm_program = 'false'"]))
        self.until("the end", lambda: "keeps stopping" in self.value("execute('messages')"))
        self.assertEqual(self.servers(), [])
