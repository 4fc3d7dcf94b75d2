"""`merge` and `mutate`."""
import random
import re

from commands import CommandTest

TRANSITION = re.compile(r"^(\S+) +-> (\S+) +: (\S+) +/ (\S+)", re.MULTILINE)


def draw_machine(rng, states, inputs="abc"):
    """From a state and an input to a target and an output. Every state is reachable from 0."""
    machine = {(state, name): (rng.randrange(states), rng.choice("xyz"))
               for state in range(states) for name in inputs}
    for state in range(states - 1):
        machine[state, inputs[0]] = (state + 1, rng.choice("xyz"))
    return machine


def spell(machine, rng):
    """With its states renamed and its lines shuffled."""
    states = sorted({state for state, _ in machine})
    names = dict(zip(states, rng.sample(states, len(states))))
    lines = [f"s{names[state]} -> s{names[target]} : {name} / {output}\n"
             for (state, name), (target, output) in machine.items()]
    rng.shuffle(lines)
    return f"initial s{names[0]}\n" + "".join(lines)


class Making(CommandTest):
    def assert_mined_back(self, model, machine, rng):
        self.write("expert.nfsm", spell(machine, rng))
        oracle = self.json("mine", model, "--expert", "expert.nfsm")["machine"]
        moves = {(move["source"], move["input"]): move for move in oracle["transitions"]}
        reached = [(0, oracle["initial"])]
        for state, mined in reached:
            for name in oracle["inputs"]:
                target, output = machine[state, name]
                self.assertEqual(moves[mined, name]["output"], output)
                if (target, moves[mined, name]["target"]) not in reached:
                    reached.append((target, moves[mined, name]["target"]))

    def count(self, name):
        return int(self.json("check", name)["count"]["value"])


class Merge(Making):
    def merge(self, *texts, flags=(), code=0):
        names = [self.write(f"{name}.nfsm", text).name for name, text in zip("abcde", texts)]
        return self.nfsm("merge", *names, *flags, "-o", "merged.nfsm", code=code).stderr

    def test_each_machine_is_mined_back(self):
        for seed in range(12):
            rng = random.Random(seed)
            machines = [draw_machine(rng, rng.randint(1, 7)) for _ in range(rng.randint(2, 4))]
            for flags in [], ["--one-of"], ["--budget", "1"]:
                with self.subTest(seed=seed, flags=flags):
                    self.merge(*(spell(machine, rng) for machine in machines), flags=flags)
                    for machine in machines:
                        self.assert_mined_back("merged.nfsm", machine, rng)

    def test_only_the_faults_of_a_renamed_copy_are_uncertain(self):
        for seed in range(8):
            with self.subTest(seed=seed):
                rng = random.Random(seed)
                machine = draw_machine(rng, 60, "abcd")
                faults = {(state, "b"): (rng.randrange(60), "wrong")
                          for state in [0, *rng.sample(range(1, 60), 7)]}
                said = self.merge(spell(machine, rng), spell({**machine, **faults}, rng))
                self.assertIn("60 states with 8 uncertain pairs", said)
                self.assert_mined_back("merged.nfsm",
                                       {**machine, **dict(list(faults.items())[::2])}, rng)

    def test_the_result_repeats_and_is_formatted(self):
        rng = random.Random(0)
        texts = [spell(draw_machine(rng, 9), rng) for _ in range(3)]
        self.merge(*texts)
        first = self.read("merged.nfsm")
        self.merge(*texts)
        self.assertEqual(self.read("merged.nfsm"), first)
        self.nfsm("fmt", "--check", "merged.nfsm")

    def test_equivalent_states_become_one(self):
        said = self.merge("p -> q : a / 0\nq -> p : a / 0\n", "r -> r : a / 0\n")
        self.assertIn("1 state with 0 uncertain pairs", said)

    def test_a_missing_input_is_reported_and_ignored(self):
        said = self.merge("p -> p : x, y, z / 0\n", "q -> q : x / 0\n")
        self.assertIn("b.nfsm lacks the inputs y and z, so it is taken to ignore them", said)
        self.assertNotIn("a.nfsm lacks", said)
        self.assertRegex(self.read("merged.nfsm"), r"p -> p : y / - +# b\n")

    def test_a_file_that_lacks_an_input_can_be_the_expert(self):
        for flags in [], ["--one-of"]:
            self.merge("p -> p : x, reset / 0\n", "q -> q : x / 0\n", flags=flags)
            done = self.nfsm("mine", "merged.nfsm", "--expert", "b.nfsm", "-o", "oracle.nfsm")
            self.assertIn("warning: b.nfsm lacks the input reset, so it is taken", done.stderr)
            self.nfsm("judge", "oracle.nfsm", "-", typed="expect reset/- x/0\n")
        self.write("typo.nfsm", "q -> q : x, reste / 0\n")
        self.assertIn("Did you mean `reste`?",
                      self.nfsm("mine", "merged.nfsm", "--expert", "typo.nfsm").stderr)

    def test_alternatives_answers_and_tests_stay(self):
        for flags in [], ["--one-of"]:
            said = self.merge("p -> p : x / 0 | 1 | 2\nreject x/2\nreject x/odd\ntest x x\n",
                              "q -> q : x / 2\nreject x/odd\n", flags=flags)
            self.assertTrue(
                self.read("merged.nfsm").endswith("\nreject x/2\nreject x/odd\ntest x x\n"))
            self.assertIn("b.nfsm contradicts the answers", said)
            self.assertNotIn("a.nfsm contradicts", said)
            self.assertEqual(self.count("merged.nfsm"), 2)

    def test_file_names_stay_in_their_comments(self):
        names = ["one\nexpect x\r\u2028\x1b\".nfsm", "\udcff -> q.nfsm"]
        for output, name in enumerate(names):
            self.write(name, f"p -> p : x / {output}\n")
        for flags in [], ["--one-of"]:
            self.nfsm("merge", *names, *flags, "-o", "merged.nfsm")
            self.assertEqual(self.count("merged.nfsm"), 2)
            self.assertNotRegex(self.read("merged.nfsm"), "[\r\x1b\u2028]")

    def test_labels_tell_files_of_one_name_apart(self):
        for output, name in enumerate(["old/model.nfsm", "new/model.nfsm", "old/model.txt"]):
            (self.folder / name).parent.mkdir(exist_ok=True)
            self.write(name, f"p -> p : x / {output}\n")
        for other, initial in [("new/model.nfsm", "old.p | new.p"),
                               ("old/model.txt", "model.p | model-2.p")]:
            merged = self.nfsm("merge", "--one-of", "old/model.nfsm", other)
            self.assertIn(f"\ninitial {initial}\n", merged.stdout)

    def test_refusals_write_nothing(self):
        self.assertIn("b.nfsm:1:", self.merge("p -> p : x / 0\n", "p -> \n", code=1))
        long_name = "p" * 4096
        self.assertIn("4096", self.merge(*[f"{long_name} -> {long_name} : x / 0\n"] * 2,
                                         flags=["--one-of"], code=2))
        self.assertFalse((self.folder / "merged.nfsm").exists())
        self.nfsm("merge", "a.nfsm", code=2)
        self.nfsm("merge", "a.nfsm", "b.nfsm", "-o", "b.nfsm", code=2)

    def test_other_formats_go_in_and_out(self):
        self.write("a.dot", 'digraph { __start0 -> p; p -> p [label="x/0"] }')
        self.write("b.csv", "state,input,output,target\nq,x,1,q\n")
        self.nfsm("merge", "a.dot", "b.csv", "-o", "merged.dot")
        self.assertIn("digraph", self.read("merged.dot"))
        self.assertEqual(self.count("merged.dot"), 2)


def unfold(machine, rng):
    """An equivalent machine with two copies of each state."""
    return {(2 * state + copy, name): (2 * target + rng.randrange(2), output)
            for (state, name), (target, output) in machine.items() for copy in (0, 1)}


def are_equivalent(one, other):
    reached = [(0, 0)]
    for left, right in reached:
        for name in {name for _, name in one}:
            if one[left, name][1] != other[right, name][1]:
                return False
            if (one[left, name][0], other[right, name][0]) not in reached:
                reached.append((one[left, name][0], other[right, name][0]))
    return True


class OneOf(Making):
    def merge(self, files, *flags, code=0):
        for name, text in files.items():
            self.write(name, text)
        return self.nfsm("merge", "--one-of", *files, *flags, "-o", "m.nfsm", code=code).stderr

    def matches(self, expert):
        return self.json("mine", "m.nfsm", "--expert", expert)["matches"]

    def test_596_files_share_22_behaviours_and_all_that_match_are_named(self):
        rng = random.Random(5)
        machines = [draw_machine(rng, 5)]
        while len(machines) < 22:
            pair = rng.choice(list(machines[0]))
            mutant = {**machines[0], pair: (rng.randrange(5), rng.choice("xyz"))}
            if not any(are_equivalent(mutant, other) for other in machines):
                machines.append(mutant)
        files = {f"v{number}.nfsm": spell(unfold(machines[number % 22], rng), rng)
                 for number in range(596)}
        self.assertIn("which leaves 22\n", self.merge(files))
        self.assertEqual(self.count("m.nfsm"), 22)
        for kind in range(22):
            self.assertEqual(self.matches(f"v{kind + 22}.nfsm"), list(files)[kind::22])
        self.assertNotIn("matches", self.json("report", "m.nfsm"))
        said = self.nfsm("mine", "m.nfsm", "--expert", "v25.nfsm", "--save").stderr
        alike = list(files)[3::22]
        self.assertIn("matches 27 merged files:\n" + "".join(f"  {name}\n" for name in alike), said)
        self.nfsm("reduce", "m.nfsm", "-o", "m.nfsm")
        self.assertEqual(self.json("report", "m.nfsm")["matches"], alike)
        self.assertIn("".join(f"- `{name}`\n" for name in alike),
                      self.nfsm("report", "m.nfsm").stdout)

    def test_a_file_that_shares_a_copy_keeps_its_answers_and_warnings(self):
        said = self.merge({"a.nfsm": "p -> p : x / 0\n",
                           "b.nfsm": "q -> r : x / 0\nr -> q : x / 0\nq -> r : y / -\n"
                                     "r -> r : y / -\nlost -> q : x, y / 2\nreject x/1\ntest y\n",
                           "c.nfsm": "p -> p : x, y / 1\n", "d.nfsm": "s -> s : y, x / 1\n"})
        self.assertIn("\ninitial a.p | c.p\n", self.read("m.nfsm"))
        self.assertTrue(self.read("m.nfsm").endswith("\nreject x/1\ntest y\n"))
        self.assertEqual(re.findall(r"(\w)\.nfsm (lacks|contradicts)", said),
                         [("a", "lacks"), ("c", "contradicts"), ("d", "contradicts")])
        self.assertEqual(self.matches("b.nfsm"), ["a.nfsm", "b.nfsm"])

    def test_a_silent_step_that_changes_the_state_is_not_ignored(self):
        self.merge({"a.nfsm": "p -> q : x / 0\nq -> q : x / 1\n",
                    "b.nfsm": "p -> q : x / 0\nq -> q : x / 1\np, q -> p : y / -\n"})
        self.assertEqual(self.matches("a.nfsm"), ["a.nfsm"])

    def test_uncertain_files_match_with_any_of_their_candidates(self):
        self.merge({"a.nfsm": "p -> p : x / 0 | 1\n", "b.nfsm": "q -> q : x / 0 | 1\n",
                    "c.nfsm": "initial p | q\np -> p : x / 1\nq -> q : x / 2\n",
                    "d.nfsm": "p -> p : x / 0\n", "e.nfsm": "p -> p : x / 1\n"})
        self.assertIn("\ninitial a.p | c.p | c.q | d.p | e.p\n", self.read("m.nfsm"))
        self.assertEqual(self.matches("d.nfsm"), ["a.nfsm", "b.nfsm", "d.nfsm"])
        self.assertEqual(self.matches("e.nfsm"), ["a.nfsm", "b.nfsm", "c.nfsm", "e.nfsm"])

    def test_file_names_stay_text(self):
        names = ["a\n# If it is z.p:\nexpect x", 'b "c" #d: \\n.nfsm', "\x1b[1m\udcff", "<é>`"]
        self.merge({**dict.fromkeys(names, "p -> p : x / 0\n"), "z.nfsm": "p -> p : x / 1\n"})
        self.assertEqual(self.matches(names[0]), [*names[:2], "\\u001B[1m\\xFF", names[3]])
        self.assertEqual(self.matches("z.nfsm"), ["z.nfsm"])
        self.assertIn("files:\n  a\\u000a# If it is z.p:\\u000aexpect x\n",
                      self.nfsm("mine", "m.nfsm", "--expert", names[0], "--save").stderr)
        self.assertNotIn("<é>", self.nfsm("report", "m.nfsm", "--html").stdout)

    def test_a_label_may_start_with_another(self):
        self.merge({"v1.nfsm": "2.p -> 2.p : x / 0\n", "v1.2.nfsm": "p -> p : x / 1\n"})
        for name in "v1.nfsm", "v1.2.nfsm":
            self.assertEqual(self.matches(name), [name])

    def test_a_comparison_that_the_budget_cuts_short_is_reported(self):
        chain = "".join(f"{state} -> {state + 1} : x / 0\n" for state in range(400))
        files = {"a.nfsm": chain + "400 -> 400 : x / 1\n",
                 "b.nfsm": chain + "400, 401 -> 401 : x / 1\n"}
        self.assertIn("which leaves 1\n", self.merge(files))
        self.assertIn("the budget ran out on b.nfsm", self.merge(files, "--budget", "1"))
        self.assertEqual(self.matches("a.nfsm"), ["a.nfsm", "b.nfsm"])

    def test_limits_are_refused_before_further_files_are_read(self):
        for count, flags in (257, []), (10001, ["--one-of"]):
            self.assertIn(f"{count} files are too many: merge takes 256, or 10000 with --one-of",
                          self.nfsm("merge", *["gone"] * count, *flags, code=2).stderr)
            self.nfsm("merge", *["paper.truth.nfsm"] * (count - 1), *flags)
        state, inputs = "p" * 4000, ", ".join(f"i{number}" for number in range(1100))
        files = {f"{name}.nfsm": f"{state} -> {state} : {inputs} / {output}\n"
                 for name, output in zip("abcd", "0001")}
        self.assertIn("d.nfsm: with this file, the different behaviours pass the limit of 16 MiB",
                      self.merge(files, "gone", code=2))


class Mutate(Making):
    def mutate(self, text, *flags, code=0):
        self.write("draft.nfsm", text)
        return self.nfsm("mutate", "draft.nfsm", *flags, "-o", "wide.nfsm", code=code).stderr

    def test_the_original_stays_a_candidate(self):
        for seed in range(8):
            rng = random.Random(seed)
            machine = draw_machine(rng, rng.randint(3, 8))
            text = spell(machine, rng)
            for faults, kept in ("output", (0, 1, 2)), ("transfer", (0, 2, 3)), ("both", (0, 2)):
                with self.subTest(seed=seed, faults=faults):
                    self.mutate(text, "--faults", faults, "--seed", str(seed))
                    self.assertEqual(self.count("wide.nfsm"), 2 ** len(machine))
                    before, after = ({tuple(parts[at] for at in kept)
                                      for parts in TRANSITION.findall(model)}
                                     for model in (text, self.read("wide.nfsm")))
                    self.assertEqual(after, before)
                    self.assert_mined_back("wide.nfsm", machine, rng)

    def test_a_high_degree_finds_any_fault(self):
        rng = random.Random(1)
        machine = draw_machine(rng, 4)
        self.mutate(spell(machine, rng), "--inputs", "b", "--degree", "1000")
        self.assertEqual(self.count("wide.nfsm"), 12 ** 4)
        self.assert_mined_back("wide.nfsm", {**machine, (1, "b"): (3, "x"), (2, "b"): (0, "y")},
                               rng)

    def test_every_fault_of_a_pair_takes_one_line(self):
        text = "p -> q : a / 0 # why\nq -> r : a / 1\nr -> p : a / -\n"
        for faults, line, count in (("both", "p -> ? : a / ? | - # any fault", 9),
                                    ("output", "p -> q : a / ? | - # any output fault", 3),
                                    ("transfer", "p -> ? : a / 0 # any transfer fault", 3)):
            with self.subTest(faults=faults):
                self.mutate(text, "--faults", faults, "--degree", "99")
                lines = [" ".join(line.split()) for line in self.read("wide.nfsm").splitlines()]
                self.assertEqual((lines[:2], len(lines)), (["p -> q : a / 0 # why", line], 6))
                self.assertEqual(self.count("wide.nfsm"), count ** 3)
                self.assertNotIn("duplicate", self.nfsm("check", "wide.nfsm").stdout)

    def test_a_high_degree_adds_each_fault_once(self):
        rules = "var n : 0..1\nq -> p : a / 0\n"
        for text, faults, count in (
                ("p -> p | q : a / 0\nq -> p : a / 1\n", "output", 3 * 2),
                (rules + "p -> (stay) : a / 1 { n = 1 }\n", "both", 4 * 4),
                (rules + "p -> q : a / 1 { n = 1 }\n", "both", 4 * 4),
                (rules + "p -> q : a / left(n)\n", "both", 2 * 4),
                ("group g = p, q\ng -> (stay) : a / 0\n", "transfer", 3)):
            with self.subTest(text=text):
                self.mutate(text, "--faults", faults, "--degree", "99")
                self.assertEqual(self.count("wide.nfsm"), count)

    def test_every_fault_fits_where_a_line_for_each_would_not(self):
        text = "".join(f"s{at} -> s{(at + 1) % 60} : a / {'long' * 25}{at}\n" for at in range(60))
        self.assertIn("added 215940 transitions", self.mutate(text, "--degree", "3600"))
        self.assertLess(len(self.read("wide.nfsm")), 3 * len(text))
        self.assertIn("would pass the limit of 16 MiB of text. Lower --degree",
                      self.mutate(text, "--degree", "3599", code=2))

    def test_share_and_seed(self):
        rng = random.Random(2)
        text = spell(draw_machine(rng, 20), rng)
        results = []
        for seed in "1", "1", "2":
            self.mutate(text, "--share", "10%", "--degree", "3", "--seed", seed)
            self.assertEqual(self.count("wide.nfsm"), 3 ** 6)
            results.append(self.read("wide.nfsm"))
        self.assertEqual(results[0], results[1])
        self.assertNotEqual(results[0], results[2])

    def test_it_only_adds_lines_and_spells_out_a_missing_pair(self):
        self.mutate("# é\r\np -> q : a / 0 # why\r\nq -> p : b / 0\r\nexpect a/0",
                    "--faults", "transfer", "--states", "p")
        self.assertEqual(self.read("wide.nfsm").split("\r\n"), [
            "# é", "p -> q : a / 0 # why", "p -> p : a / 0 # transfer fault", "p -> p : b / -",
            "p -> q : b / - # transfer fault", "q -> p : b / 0", "expect a/0"])

    def test_a_formatted_model_stays_so_and_keeps_its_answers(self):
        self.mutate(self.read("paper.nfsm") + "expect a/0\n", "--degree", "3")
        self.nfsm("fmt", "--check", "wide.nfsm")
        self.assertTrue(self.read("wide.nfsm").endswith("\nexpect a/0\n"))

    def test_names_are_chosen_as_they_are_or_as_a_list(self):
        text = 'p -> p : "f(a,b)", g / 0\np -> p : h / 1\n'
        self.assertIn("to 1 pair", self.mutate(text, "--inputs", "f(a,b)"))
        self.assertIn("to 2 pairs", self.mutate(text, "--inputs", '"f(a,b)",g'))
        self.assertIn("takes names", self.mutate(text, "--inputs", "g|h", code=2))
        self.assertIn("Unknown state `P`. Did you mean `p`?",
                      self.mutate(text, "--states", "P", code=2))

    def test_too_many_transitions_are_refused(self):
        rng = random.Random(3)
        said = self.mutate(spell(draw_machine(rng, 600), rng), "--degree", "9999", code=2)
        self.assertIn("limit of 2000000 transitions", said)
