// Finding the program, and living through its crashes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, NFSM, example, shows, until } from "./editor.mjs";

const PAPER = await example("paper.nfsm");
// Stands in for nfsm, and leaves its process id beside itself.
const TELLTALE = `#!/bin/sh\necho $$ >"$0.pid"\nexec '${NFSM}' "$@"\n`;

async function start(context, options) {
  const editor = await Editor.start({
    ...options,
    files: { "paper.nfsm": PAPER, ...options.files },
  });
  context.after(() => editor.close());
  await editor.open("paper.nfsm");
  return editor;
}

test("a missing program is explained, and found once it is installed", async (context) => {
  const files = { "words.nfsm": "test -> s : a / 0\ntest a # note\n" };
  const editor = await start(context, { installed: false, files });
  await shows(editor.toasts, /nfsm is not on PATH\. To install it, .*meson install/);
  await shows(editor.status, "not running");

  // Without the daemon, colours come from the grammar alone.
  await editor.open("words.nfsm");
  await until(async () => {
    const colours = await editor.page
      .locator(".editor-instance .view-line span span")
      .evaluateAll((spans) =>
        spans.map((span) => [span.textContent.replace(/\s/g, " ").trim(), span.className]),
      );
    const [state, keyword] = colours
      .filter(([word]) => word.startsWith("test"))
      .map(([, colour]) => colour);
    return new Set([state, keyword, colours.find(([word]) => word === "# note")[1]]).size === 3;
  });

  await editor.open("paper.nfsm");
  await editor.status.click();
  const panel = await editor.view("interview");
  await shows(panel.locator(".notice"), "not on PATH");
  await editor.install();
  await panel.getByRole("button", { name: "Try again" }).click();
  await shows(editor.status, "8 candidates, open");
  await panel.locator(".asked").waitFor();
});

test("a wrong path is named as text, and a program that hangs or exits can be replaced", async (context) => {
  const files = {
    quitter: "#!/bin/sh\nexit 3\n",
    // Exits only after it has taken the first request.
    listener: "#!/bin/sh\nread -r header\nsleep 1\n",
    // Its child keeps the pipes open after it is killed.
    mute: '#!/bin/sh\necho >"$0.ran"\nsleep 1000\n',
  };
  const editor = await start(context, {
    files,
    settings: { "nfsm.path": "/no/[such](https://example.invalid)" },
  });
  const choose = (path, effect) => editor.configure({ "nfsm.path": path }, effect);
  await shows(editor.toasts, /no program at \/no\/\[such\].?\(https/);
  assert.equal(await editor.toasts.locator(".notification-list-item-message a").count(), 0);
  await choose("./quitter", () => shows(editor.toasts, "quitter did not start"));
  await editor.command("Notifications: Clear All Notifications");
  await choose("./listener", () => shows(editor.toasts, "listener did not start"));
  await shows(editor.status, "not running");
  await choose("./mute", () => until(() => editor.read("mute.ran")));
  await choose(NFSM, () => shows(editor.status, "8 candidates, open"));
  await choose("./mute", () => shows(editor.toasts, "mute did not start"));
});

test("the daemon is restarted after a crash, but not for ever", async (context) => {
  const editor = await start(context, {
    files: { telltale: TELLTALE },
    settings: { "nfsm.path": "./telltale" },
    installed: false,
  });
  await shows(editor.status, "8 candidates, open");
  await editor.command("nfsm: Open Interview");
  const panel = await editor.view("interview");
  await panel.getByRole("button", { name: "leaves 6" }).click();
  await shows(editor.status, "6 candidates, open");
  const processId = async () => Number(await editor.read("telltale.pid"));
  for (let crash = 1; crash < 5; crash++) {
    const victim = await processId();
    const round = await panel.locator("main").getAttribute("data-round");
    process.kill(victim, "SIGKILL");
    await until(async () => ![0, victim].includes(await processId()));
    await panel.locator(`main:not([data-round="${round}"]) fieldset:enabled`).waitFor();
    await shows(editor.status, "6 candidates, open");
  }
  assert.deepEqual(await editor.toasts.allInnerTexts(), []);
  await panel.getByRole("button", { name: "Undo" }).click();
  await shows(editor.status, "8 candidates, open");

  process.kill(await processId(), "SIGKILL");
  await shows(editor.toasts, "crashed 5 times");
  await shows(editor.status, "not running");
  await editor.command("nfsm: Restart Server");
  await shows(editor.status, "8 candidates, open");
  await editor.page.locator(".codelens-decoration a", { hasText: "Answer" }).click();
  await shows(panel.locator(".scope"), "Only about the line");
});

test("a workspace chooses the program only once it is trusted", async (context) => {
  const files = { planted: TELLTALE, ".vscode/settings.json": '{"nfsm.path": "./planted"}' };
  const editor = await start(context, { files, trusted: false });
  await shows(editor.page.locator(".statusbar"), "Restricted Mode");
  await shows(editor.status, "8 candidates, open");
  await assert.rejects(editor.read("planted.pid"), { code: "ENOENT" });
  await editor.command("Workspaces: Manage Workspace Trust");
  await editor.page
    .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
    .first()
    .click();
  await until(() => editor.read("planted.pid"));
});

test("the user's relative path does not reach into an untrusted workspace", async (context) => {
  const editor = await start(context, {
    files: { planted: TELLTALE },
    settings: { "nfsm.path": "./planted" },
    trusted: false,
  });
  await shows(editor.toasts, "needs a trusted workspace");
  await assert.rejects(editor.read("planted.pid"), { code: "ENOENT" });
});
