"""Vim and Neovim load the plugin from the package, and by the means that plugin managers use."""
import shutil

from installed import EXAMPLES, ROOT, SHARE, InstalledTest

SOURCE = ROOT / "editor-extensions/vim"
INSTALLED = SHARE / "vim/vimfiles/pack/nfsm/start/nfsm"
REPORT = """
let s:start = reltime()
while nfsm#Status() !~ '\\d' && reltimefloat(reltime(s:start)) < 30
  sleep 20m
endwhile
let s:report = [b:current_syntax, nfsm#Status()]
help :NfsmAsk
call writefile(s:report + [resolve(expand('%:p'))], 'report')
qall!
"""


class Loading:
    def assert_loads(self, plugin, *set_up):
        """The model has its colours, its count from the server, and help from that folder."""
        lines = [*set_up, "filetype plugin on", "syntax enable"]
        (self.home / "vimrc").write_text("\n".join(lines))
        (self.home / "report.vim").write_text(REPORT)
        self.as_user(*self.editor, "-n", "-i", "NONE", "-u", "vimrc", EXAMPLES / "card-pin.nfsm",
                     "-S", "report.vim", "-c", "cquit", XDG_DATA_DIRS=str(self.home / "none"))
        syntax, status, help_file = (self.home / "report").read_text().splitlines()
        self.assertEqual(syntax, "nfsm")
        self.assertEqual(status, "64 candidates, open")
        self.assertEqual(help_file, str(plugin.resolve() / "doc/nfsm.txt"))

    def clone(self):
        plugin = self.home / "nfsm/editor-extensions/vim"
        shutil.copytree(SOURCE, plugin, ignore=shutil.ignore_patterns("tags"))
        self.as_user("vim", "--clean", "-es", "-c", f"helptags {plugin}/doc", "-c", "quit")
        return plugin

    def test_from_the_debian_package(self):
        self.assert_loads(INSTALLED, f"set packpath^={SHARE / self.system_folder}")

    def test_as_a_native_package(self):
        plugin = self.clone()
        start = self.home / self.user_folder / "pack/nfsm/start"
        start.mkdir(parents=True)
        (start / "nfsm").symlink_to(plugin)
        self.assert_loads(plugin, f"set packpath={self.home / self.user_folder},$VIMRUNTIME")

    def test_as_a_subfolder_on_the_runtime_path(self):
        plugin = self.clone()
        self.assert_loads(plugin, f"set runtimepath^={plugin}")


class Vim(Loading, InstalledTest):
    editor = "vim", "-N", "--not-a-term", "-es"
    system_folder, user_folder = "vim/vimfiles", ".vim"

    def test_the_package_has_the_plugin_and_the_tags_that_vim_makes(self):
        plugin = self.clone()
        (plugin / "try.vim").unlink()
        self.as_user("diff", "--recursive", plugin, INSTALLED)


class Neovim(Loading, InstalledTest):
    editor = "nvim", "--headless"
    system_folder, user_folder = "nvim/site", ".config/nvim"
