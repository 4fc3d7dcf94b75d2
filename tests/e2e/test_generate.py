"""`nfsm generate`: the shape of its models, and what it refuses."""
from commands import CommandTest


class Generate(CommandTest):
    def count(self, *flags):
        model = self.nfsm("generate", *flags).stdout
        return int(self.json("check", "-", typed=model)["count"]["value"])

    def test_the_flags_set_the_number_of_candidates(self):
        self.assertEqual(self.count(), 2 ** 30)
        self.assertEqual(self.count("--states=4", "--inputs=2", "--outputs=3", "--degree=12"),
                         12 ** 8)
        for share, pairs in ("0", 0), ("0.1", 3), ("10%", 3), (".05", 2), ("100%", 30):
            self.assertEqual(self.count("--degree=3", "--share", share), 3 ** pairs, share)

    def test_the_seed_alone_decides_the_model(self):
        first, again, other = (self.nfsm("generate", "--seed", seed).stdout for seed in "112")
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_the_truth_is_a_candidate_with_every_state_reachable(self):
        self.nfsm("generate", "--degree=3", "--truth=truth.nfsm", "-o", "model.nfsm")
        self.assertEqual(self.json("mine", "model.nfsm", "--expert=truth.nfsm")["status"],
                         "resolved")
        truth = self.json("mine", "truth.nfsm", "--expert=truth.nfsm")
        self.assertEqual((truth["count"]["value"], len(truth["machine"]["states"])), ("1", 10))

    def test_refusals_name_the_cause_and_write_no_model(self):
        most = "1000000"
        for flags, cause in [
            (["--states=0"], "--states takes"),
            (["--degree=21"], "at most 20"),
            (["--states", most, "--inputs", most, "--degree", most], f"{10 ** 18} transitions"),
            (["--states", most, "--inputs=1"], "2000000 transitions"),
            *[(["--share", share], "0% to 100%") for share in ("5", "101%", "nan", "-0", "1%%")],
            (["--truth=model.nfsm"], "a file of its own"),
            (["--truth=-"], "a file of its own"),
            (["--truth=missing/truth.nfsm"], "cannot write missing/truth.nfsm"),
        ]:
            self.assertIn(cause, self.nfsm("generate", *flags, "-o", "model.nfsm", code=2).stderr)
            self.assertFalse((self.folder / "model.nfsm").exists())

    def test_two_spellings_of_one_new_file_are_refused(self):
        self.nfsm("generate", "--truth=new.nfsm", "-o", "./new.nfsm", code=2)

    def test_a_small_budget_mines_a_distrusted_machine_to_the_end(self):
        self.nfsm("generate", "--states=18", "--inputs=3", "--outputs=3", "--degree=2", "--seed=4",
                  "--truth=truth.nfsm")
        self.nfsm("mutate", "truth.nfsm", "--degree=100000", "-o", "blank.nfsm")
        self.nfsm("mine", "blank.nfsm", "--expert=truth.nfsm", "--budget=1", "-o", "oracle.nfsm")
        self.nfsm("judge", "oracle.nfsm", "-", typed=self.nfsm("suite", "truth.nfsm").stdout)
