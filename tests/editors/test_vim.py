"""The plugin in Vim: by itself, with ALE, and from ./run."""
import re
import subprocess

from plugin_cases import DOOR, NORMAL, QUESTION, VIMRC, PluginCases, text_of
from terminal import PATIENCE, PLUGIN, ROOT, EditorTest, TerminalTest, VimFamilyTest, example

ALE = ["set runtimepath+=/usr/share/vim-ale", "let g:ale_lint_delay = 0",
       "let g:ale_sign_error = '>>'"]


class VimTest(VimFamilyTest):
    def start(self, vimrc):
        self.install(".vim/pack/test/start")
        (self.home / ".vimrc").write_text(vimrc, encoding="utf-8")
        self.launch("vim", "-i", "NONE", self.file.name)


class Vim(PluginCases, VimTest):
    choose_action = PluginCases.pick

    def test_an_unnamed_buffer(self):
        self.open()
        self.command("enew | set filetype=nfsm")
        self.type("is -> s : a / 0 | 1 | 2" + NORMAL)
        self.see_status("3 candidates, open")

    def test_an_action_for_an_older_text_is_refused(self):
        self.open()
        self.command("call timer_start(10, {timer -> empty(popup_list()) ? 0 : "
                     "[append(0, '# newer'), timer_stop(timer)]}, {'repeat': -1})")
        self.command("NfsmAction")
        self.see("# newer")
        self.pick(".*nein")
        self.see("the text has changed")
        self.await_lines("# newer", *DOOR)

    def test_a_stray_carriage_return_cannot_misplace_an_edit(self):
        self.open("# a\rb\ns->s:a/0|1\n")
        self.command("NfsmFormat")
        self.see(r"first remove the \^@ or \^M")
        self.await_lines("# a\rb", "s->s:a/0|1")

    def test_leaves_another_location_list_alone(self):
        self.open()
        self.assertEqual(self.value("getloclist(0, {'title': 0}).title"), "nfsm")
        self.command("silent lvimgrep /nein/ %")
        self.type("A | oh" + NORMAL)
        self.see_status("3 candidates, open")
        self.assertIn("lvimgrep", self.value("getloclist(0, {'title': 0}).title"))

    def test_virtual_text_can_be_turned_off(self):
        self.open(text_of(DOOR), "let g:nfsm_virtual_text = 0")
        self.see(rf"^\? {re.escape(DOOR[0])}$")

    def test_ale_starts_no_second_server_and_keeps_the_location_list(self):
        self.open(text_of(DOOR), *ALE)
        self.command("ALELint")
        self.assertEqual(self.value("exists('g:loaded_ale')"), 1)
        self.assertEqual(len(self.servers()), 1)
        self.assertEqual(self.value("getloclist(0, {'title': 0}).title"), "nfsm")


class Ale(VimTest):
    def open(self, text, first_sight):
        self.file.write_bytes(text.encode())
        self.start(text_of(VIMRC + ALE + ["let g:ale_linters = {'nfsm': ['nfsm']}",
                                          "let g:ale_virtualtext_cursor = 2"]))
        self.see(first_sight)

    def act(self, title):
        self.command("ALECodeAction")
        self.type(self.see(rf"^(\d+)\) {title}")[1] + "\r\r")

    def test_a_whole_session_without_a_final_newline(self):
        text = "# Tür\n" + "\n".join(DOOR)
        self.open(text, "2 candidates")
        self.assertEqual(self.value("len(job_info())"), 1)
        self.type("Goöh -> : x" + NORMAL)
        self.see(r"^>>öh -> : x.*[Ee]xpected")
        self.type("dd2G")
        self.see("2 candidates")
        self.act(".*nein")
        self.see("1 candidate, resolved")
        self.assertRegex(self.saved(), rf"\A{re.escape(text)}\n+expect drücken/nein\n\Z")
        self.type("u")
        self.see("2 candidates")

    def test_fixes_a_last_line_that_is_not_ascii(self):
        for_windows = "inputs drücken\r\n🚪 -> 🚪 : drücke / ja # ü"
        self.open(for_windows, ">>🚪")
        self.type("G")
        self.act("Change")
        self.see("1 candidate")
        self.assertEqual(self.saved(), for_windows.replace("drücke ", "drücken ") + "\r\n")

    def test_renames_the_name_under_the_cursor(self):
        self.open("# Tür\n扉扉扉 -> 扉扉扉 : a / b | c", "2 candidates")
        self.type("Gfa")
        self.command("ALERename")
        self.see("New name")
        self.type("\x15ä\r")
        self.see(": ä /")
        self.assertEqual(self.saved(), "# Tür\n扉扉扉 -> 扉扉扉 : ä / b | c\n")

    def test_our_commands_say_who_serves(self):
        self.open("# Tür\n" + text_of(DOOR), "2 candidates")
        self.command("NfsmAsk")
        self.see("ALE serves this buffer")


class FirstTry(TerminalTest):
    def test_run_opens_vim_with_the_plugin_and_its_help(self):
        subprocess.run([ROOT / "run", "--version"], stdout=subprocess.DEVNULL, check=True)
        (self.home / "bin/nfsm").unlink()
        self.file.write_text(example("paper"), encoding="utf-8")
        self.launch(ROOT / "run", "--vim", self.file.name)
        self.see(r"100%\.nfsm +8 candidates, open")
        self.command("NfsmAsk")
        self.see(QUESTION)
        self.type("q")
        self.see_no(QUESTION)
        self.command("help nfsm-install")
        self.see("g:nfsm_program")
        self.assertFalse((self.home / ".vim").exists())


class Sources(EditorTest):
    def test_every_vim9_function_compiles(self):
        scripts = sorted((PLUGIN / "autoload/nfsm").glob("*.vim"))
        self.assertTrue(scripts)
        copies = self.home / "autoload/nfsm"
        copies.mkdir(parents=True)
        for script in scripts:
            (copies / script.name).write_bytes(script.read_bytes() + b"defcompile\n")
        for script in scripts:
            done = subprocess.run(["vim", "--clean", "-es", "-V1", "-c", f"set rtp+=.,{PLUGIN}",
                                   "-S", copies / script.name, "-c", "quit"], cwd=self.home,
                                  env=self.environment, stdin=subprocess.DEVNULL,
                                  capture_output=True, text=True, timeout=PATIENCE)
            self.assertEqual(done.returncode, 0, done.stderr)

    def test_the_help_has_every_command_and_topic(self):
        code = "".join(path.read_text(encoding="utf-8") for path in PLUGIN.glob("*/nfsm.vim"))
        tags = re.findall(r"\*(\S+)\*", (PLUGIN / "doc/nfsm.txt").read_text(encoding="utf-8"))
        names = {f":{name}" for name in re.findall(r"^command!.* (Nfsm\w+) call", code, re.M)}
        names |= set(re.findall(r":help ([\w-]+)", code))
        self.assertIn(":NfsmAsk", names)
        self.assertEqual(names - set(tags), set())
