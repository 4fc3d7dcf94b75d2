"""What the plugin must do in both Vim and Neovim, judged on the real screen."""
import os
import random
import re
import signal

from terminal import MOST_QUESTIONS, behave_alike, example, response

NORMAL = "\x1c\x0e"  # Unlike Escape, this cannot be taken for the start of another key.
QUESTION = r"What is the output for \S+\?[\s\S]*None of these[\s\S]*╯"
OFFER = r"\d  Cross-check[\s\S]*\d  Finish[\s\S]*╯"
DOOR = ("zu🚪 -> öffnen : drücken / ja | nein", "öffnen -> zu🚪 : drücken / ja")
VIMRC = ["set nocompatible encoding=utf-8 hidden laststatus=2 noswapfile shortmess+=F",
         "set statusline=[%{nfsm#Status()}]\\ %L\\ lines", "filetype plugin on", "syntax on"]


def text_of(lines, end="\n"):
    return "".join(line + end for line in lines)


class PluginCases:
    """Mixed into a VimFamilyTest that has start(vimrc)."""

    def open(self, text=text_of(DOOR), *settings, status="2 candidates, open"):
        self.file.write_bytes(text.encode())
        self.start(text_of(VIMRC + list(settings)))
        self.see_status(status)

    def see_status(self, status):
        self.see(rf"^\[{status}\]")

    def finish(self):
        """Declines the offer to cross-check."""
        self.see_status("1 candidate, resolved")
        self.pick("Finish")
        self.see_no(OFFER)

    def pick(self, title):
        self.type(self.see(rf"│ +(\d)  {title}")[1])

    def answer_until(self, ending, truth):
        """Answers as the true machine would. Returns the menus that were shown."""
        menus = [None]
        while True:
            def news():
                screen = self.finished_screen()
                menu = "\n".join(re.findall("│(.*)│", screen))
                asks = re.search(QUESTION, screen) and menu != menus[-1]
                return (asks or re.search(ending, screen)) and (menu, asks)

            menu, asks = self.until("the next question", news)
            if not asks:
                return menus[1:]
            menus.append(menu)
            self.assertLess(len(menus), MOST_QUESTIONS)
            rows = re.findall(r"^[ +]+(\S+)(?: × (\d+))? +/ \S+ *$", menu, re.MULTILINE)
            inputs = [name for name, times in rows for _ in range(int(times or 1))]
            self.pick(re.escape(response(truth, inputs)[-1]) + " ")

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
        self.answer_until(OFFER, truth)
        self.pick("Finish")
        self.see("nfsm: Nothing is left to ask")
        self.assertNotIn("not recorded", self.value("execute('messages')"))
        resolved = self.saved()
        self.assertEqual(resolved[:len(original)], original)
        self.assertRegex(resolved[len(original):], rf"\A\s*(expect [^\r\n]+{line_end})+\Z")
        self.assertTrue(behave_alike(resolved, truth))
        self.type("u")
        self.see_status(r"\d+ candidates, open")
        before = self.saved()
        self.assertTrue(len(original) < len(before) < len(resolved), before)
        self.assertTrue(resolved.startswith(before.rstrip()), before)

    def test_a_whole_session(self):
        self.whole_session("card-pin", 64, "\n")

    def test_a_whole_session_with_windows_line_ends(self):
        self.whole_session("paper", 8, "\r\n")

    def test_a_slip_is_caught_by_cross_checking(self):
        self.open("s -> s : a, b, c / no | yes\n", "set cmdheight=3", status="8 candidates, open")
        truth = "s -> s : a, b, c / yes\n"
        self.command("NfsmAsk")
        self.pick("no")
        self.see_status("4 candidates, open")
        self.answer_until(OFFER, truth)
        self.see_status("1 candidate, resolved")
        self.see("expect .*/no")
        self.pick("Cross-check")
        menus = self.answer_until(r"resolved, confirmed\]", truth)
        self.assertNotIn("leaves", menus[0])
        self.assertRegex("".join(menus), r"Line \d+ was wrong")
        self.assertTrue(behave_alike(self.saved(), truth))

    def test_the_confirm_setting_makes_no_offer(self):
        self.open(text_of(DOOR) + "expect drücken/ja\n", "let g:nfsm_confirm = 1",
                  status="1 candidate, resolved")
        self.command("NfsmAsk")
        self.pick("ja")
        self.see_status("1 candidate, resolved, confirmed")

    def test_a_question_says_why_and_folds_equal_steps(self):
        self.open(text_of(["# Is the tenth failure the last?", "doubt limit = 9 | 10",
                           "var n : 0..10", "s -> s : bad [n < limit] / retry { n = n + 1 }",
                           "s -> s : bad [else] / locked"]))
        self.command("NfsmAsk")
        self.see(r"│ .*Is the tenth failure the last\?.*\n.*│ +bad × 9 / retry.*\n.*│ +bad +/ \?")
        self.pick("Assume .*10")
        self.see_status("1 candidate, resolved.*")

    def test_the_report_opens_in_a_window(self):
        self.open('# Does it ring?\ndoubt rings = yes | no\ns -> s : a [rings] / bell\n')
        self.command("NfsmReport")
        self.until("the report", lambda: self.value("&filetype") == "markdown")
        self.assertIn("Does it ring?", "".join(self.value("getline(1, '$')")))
        self.command("close | NfsmReport pdf")
        self.see('nfsm: .*"format"')

    def test_the_menu_moves_undoes_and_closes(self):
        model = ["s -> s : a, b / no | yes", "test a b"]
        self.open(text_of(model), status="4 candidates, open")
        self.command("NfsmAsk")
        self.see("output for a")
        self.type("jjk\r")
        self.see(r"a / yes .*\n.* b / \?")
        self.pick("Undo")
        self.see("output for a")
        self.type("q")
        self.see_no("output for a")
        self.await_lines(*model)

    def test_a_long_question_keeps_its_choices_in_view_and_scrolls(self):
        self.open("s -> s : first, a, c / ok\ns -> s : b / no | yes\n"
                  "test first" + " a c" * 30 + " b\n")
        self.command("NfsmAsk")
        self.see(QUESTION)
        self.type("\x15" * 15)
        self.see("│ +first / ok")
        self.type("2")
        self.finish()

    def test_asks_about_one_line(self):
        self.open("s -> s : a, b / no | yes\ntest a\ntest b # why", status="4 candidates, open")
        self.command("3NfsmAsk")
        self.pick("yes")
        self.see_status("2 candidates, open")
        self.assertEqual(self.saved(), "s -> s : a, b / no | yes\ntest a\nexpect b/yes # why\n")

    def test_answers_add_no_blank_lines(self):
        model = "s -> t : a / no | yes\ns -> t : b / no | yes\nt -> t : a, b / no\n"
        self.open(model, status="4 candidates, open")
        self.command("NfsmAsk")
        self.answer_until(OFFER, model.replace("no | ", ""))
        self.finish()
        self.assertRegex(self.saved(), rf"\A{re.escape(model)}\n?(expect .+\n){{2}}\Z")

    def test_an_answer_after_a_last_line_without_a_newline(self):
        self.open("\n".join(DOOR), "set nofixendofline")
        self.command("NfsmAsk")
        self.pick("nein")
        self.finish()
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
        self.finish()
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
        self.finish()
        self.assertEqual(self.value("getline('$')"), "expect [loud] ring/horn")

    def check_colours(self, lines, expected):
        self.open(text_of(lines), status=".+")
        for line, word, group in expected:
            at = f"synID({line}, {lines[line - 1].index(word) + 1}, 1)"
            # Editors differ in which of the standard groups only link to another.
            shown, meant = (self.value(f"synIDattr(synIDtrans({number}), 'name')")
                            for number in (at, f"hlID('{group}')"))
            self.assertTrue(meant, group)
            self.assertEqual(shown, meant, (line, word))

    def test_colours(self):
        self.check_colours(
            ['test -> "a#b" | ? : in, # note', '  put / out', 'EXPECT in/out put/?', 'test in',
             'skip go'],
            [(1, "test", "Type"), (1, "->", "Operator"), (1, "#b", "Type"), (1, "?", "Special"),
             (1, "in", "Function"), (1, "note", "Comment"), (2, "put", "Function"),
             (2, "out", "Constant"), (3, "EXPECT", "Statement"), (3, "out", "Constant"),
             (3, "put", "Function"), (4, "test", "Statement"), (4, "in", "Function"),
             (5, "skip", "Statement"), (5, "go", "Function")])

    def test_colours_of_rules(self):
        self.check_colours(
            ["doubt limit = 3 | 4 # why", "var n2 : 0..9", "group both = p, yes",
             "*, var -> (stay) : go [n2 < limit and not no] / say(n2 + 1) { n2 = 0 }",
             "doubt -> (never) : go [else", "observe state", "assume[limit == 3]",
             "expect [fast] pay(5, yes)/say(2) go/(never)", "inputs pay(sum : bool) go",
             "otherwise never", "option fast = no | yes"],
            [(1, "doubt", "Statement"), (1, "limit", "PreProc"), (1, "3", "Constant"),
             (1, "why", "Comment"), (2, "var", "Statement"), (2, "2", "PreProc"),
             (2, "0", "Constant"), (2, "..", "Operator"), (2, "9", "Constant"),
             (3, "group", "Statement"), (3, "yes", "Type"), (4, "*", "Special"), (4, "var", "Type"),
             (4, "stay", "Special"), (4, "go", "Function"), (4, "limit", "PreProc"),
             (4, "and", "Statement"), (4, "no]", "Constant"), (4, "say", "Constant"),
             (4, "+", "Operator"), (4, "n2 =", "PreProc"), (5, "doubt", "Type"),
             (5, "never", "Special"), (5, "else", "Statement"), (6, "state", "Statement"),
             (7, "assume", "Statement"), (7, "limit", "PreProc"), (8, "fast", "PreProc"),
             (8, "pay", "Function"), (8, "yes", "Constant"), (8, "say", "Constant"),
             (8, "go", "Function"), (8, "never", "Special"), (9, "bool", "Statement"),
             (9, "go", "Function"), (10, "never", "Statement"), (11, "option", "Statement")])

    def test_follows_a_renamed_and_a_reloaded_buffer(self):
        self.open()
        self.command("silent saveas other\\ ü.nfsm")
        self.type("A | oh" + NORMAL)
        self.see_status("3 candidates, open")
        self.command("silent edit!")
        self.see_status("2 candidates, open")
        self.command("NfsmAsk")
        self.pick("nein")
        self.finish()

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
        maps = self.value("execute('verbose map') . execute('verbose map!')")
        # Neovim's own files may lie in this project's cache.
        self.assertNotIn("nfsm", re.sub(r"\S*/share/nvim/runtime/", "", maps))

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
