"""The plugin in Neovim."""
from plugin_cases import NORMAL, QUESTION, PluginCases
from terminal import VimFamilyTest

# Only before 0.11 is this the default.
SHOW_MESSAGES = "lua vim.diagnostic.config({ virtual_text = true })\n"
# What `:lsp restart` does, for a Neovim that lacks it.
RESTART = """
local old = vim.lsp.get_client_by_id(1)
require('nfsm.server').call(old, 'stop')
vim.wait(60000, function() return vim.lsp.get_client_by_id(1) == nil end)
vim.lsp.buf_attach_client(0, vim.lsp.start_client(old.config))
"""


class Neovim(PluginCases, VimFamilyTest):
    def start(self, vimrc):
        self.install(".config/nvim/pack/test/start")
        (self.home / ".config/nvim/init.vim").write_text(vimrc + SHOW_MESSAGES, encoding="utf-8")
        self.launch("nvim", "-i", "NONE", self.file.name)

    def choose_action(self, title):
        self.type(self.see(rf"^(\d+): {title}")[1] + "\r")

    def test_a_restart_by_neovim_leaves_one_server(self):
        self.open()
        [old] = self.servers()
        diagnostics = "luaeval('#vim.diagnostic.get(0)')"
        count = self.value(diagnostics)
        (self.home / "restart.lua").write_text(RESTART)
        self.command("lsp restart" if self.value("has('nvim-0.12')") else "luafile restart.lua")
        self.until("a new server", lambda: set(self.servers()) - {old})
        self.type("A | oh" + NORMAL)
        self.see_status("3 candidates, open")
        self.command("NfsmAsk")
        self.see(QUESTION)
        self.type("q")
        self.see_no(QUESTION)
        # If the plugin takes the stop for a crash, it starts one too, which then yields.
        [new] = self.servers()
        self.assertNotEqual(new, old)
        self.assertEqual(self.value(diagnostics), count)

    def test_an_unnamed_buffer_is_served_once_it_has_a_name(self):
        self.open()
        self.command("enew | set filetype=nfsm")
        self.type("is -> s : a / 0 | 1 | 2" + NORMAL)
        self.command("NfsmAsk")
        self.see("use :file NAME")
        self.command("silent write draft")
        self.see_status("3 candidates, open")
