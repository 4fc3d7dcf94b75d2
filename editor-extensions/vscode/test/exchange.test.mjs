// Importing files as models, and exporting models and oracles.
import assert from "node:assert/strict";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Editor, inProject, shows, until } from "./editor.mjs";

const IMPORT = "nfsm: Import as .nfsm";
const DIAGRAM = "stateDiagram-v2\n[*] --> off\noff --> off : café / 0\noff --> off : café / 1\n";
const OPEN = "initial p\np -> p : a / 0 | 1\n";
const PRECIOUS = `${OPEN}expect a/1\n`;
const SCXML = `<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">
<state id="shut"><transition event="push" target="ajar"/></state><state id="ajar"/></scxml>`;
const DRAWN = {
  "chart.scxml": SCXML,
  "markup.xml": SCXML,
  "flow.mmd": "flowchart LR\n  shut -->|push| ajar\n",
  "table.md": "| State | Event | Next state |\n|--|--|--|\n| shut | push | ajar |\n",
  "xstate.json": '{"initial": "shut", "states": {"shut": {"on": {"push": "ajar"}}, "ajar": {}}}',
};
let editor;

before(async () => {
  editor = await Editor.start({
    settings: { "window.dialogStyle": "custom" },
    files: {
      "bell.nfsm": "# Does it ring?\np -> p : push / ring | -\n",
      "draft.mmd": DIAGRAM,
      "broken.puml": "@startuml\n[*] --> On\nOn -->\n@enduml\n",
      ...DRAWN,
      "open.nfsm": OPEN,
      "solved.mmd": DIAGRAM,
      "solved.nfsm": PRECIOUS,
      "wide.mmd": "",
    },
  });
  await writeFile(join(editor.workspace, "wide.mmd"), `\ufeff${DIAGRAM}`, "utf16le");
});
after(() => editor?.close());

const has = async (name) => (await readdir(editor.workspace)).includes(name);
const dialog = () => editor.page.locator(".monaco-dialog-box");

async function saveAs(format, name) {
  const picker = editor.page.locator(".quick-input-widget");
  await picker.locator(".label-name").getByText(format, { exact: true }).click();
  await until(async () =>
    (await picker.locator("input[type=text]").inputValue()).endsWith(`/${name}`),
  );
  await picker.getByRole("button", { name: "OK" }).click();
}

test("the explorer's menu imports a file in UTF-16, before any model is open", async () => {
  const file = editor.page.getByRole("treeitem", { name: "wide.mmd" });
  const item = editor.page.getByRole("menuitem", { name: "Import as .nfsm" });
  // A menu lacks the items that came after it opened, and ignores a click that comes too soon.
  await until(async () => {
    if (await has("wide.nfsm")) return true; // A second import would ask whether to replace it.
    await editor.page.keyboard.press("Escape");
    await file.click({ button: "right", timeout: 10000 });
    await item.click({ delay: 300, timeout: 10000 });
    await item.waitFor({ state: "hidden", timeout: 10000 });
    return true;
  });
  await shows(editor.status, "2 candidates, open");
  assert.match(await editor.read("wide.nfsm"), /off -> off : café \/ 0/);
});

test("unsaved text is imported, and what was assumed is said", async () => {
  await editor.open("draft.mmd");
  await editor.page.keyboard.press("Control+End");
  await editor.page.keyboard.insertText("off --> off");
  await editor.command(IMPORT);
  await shows(editor.toasts, /Imported\. draft\.mmd, line 5: An arrow without an event/);
  await shows(editor.status, "2 candidates, open");
  assert.match(await editor.read("draft.nfsm"), /"to off"/);
});

test("an error is shown with its line, and nothing is written", async () => {
  await editor.open("broken.puml");
  await editor.command(IMPORT);
  await shows(editor.toasts, /Not imported\. broken\.puml, line 3: /);
  await editor.toasts
    .filter({ hasText: "Not imported" })
    .getByRole("button", { name: "Go to Line" })
    .click();
  await shows(editor.page.locator(".statusbar-item"), "Ln 3,");
  await editor.page.locator(".squiggly-error").first().waitFor();
  assert.equal(await has("broken.nfsm"), false);
});

test("statecharts, flowcharts and tables in Markdown are imported", async () => {
  for (const name of Object.keys(DRAWN)) {
    const model = name.replace(/\.\w+$/, ".nfsm");
    await editor.open(name);
    await editor.command(IMPORT);
    const text = await until(async () => (await editor.read(model)) || false);
    assert.match(text, /shut +-> ajar +: push/);
    await shows(editor.page.locator(".tab.active"), model);
  }
});

test("an oracle is exported as SCXML", async () => {
  await editor.open("solved.nfsm");
  await editor.command("nfsm: Export Oracle…");
  await saveAs("SCXML", "solved.oracle.scxml");
  await shows(editor.toasts, "Wrote solved.oracle.scxml.");
  assert.match(await editor.read("solved.oracle.scxml"), /<transition event="a" target="p">/);
});

test("an oracle is exported only when there is one", async () => {
  await editor.open("open.nfsm");
  await editor.command("nfsm: Export Oracle…");
  await shows(editor.toasts, "open.nfsm has no oracle yet: its candidates still differ");
  await editor.open("solved.nfsm");
  await editor.command("nfsm: Export Oracle…");
  await saveAs("Mermaid", "solved.oracle.mmd");
  await shows(editor.toasts, /Wrote solved\.oracle\.mmd\.( Source| Open|$)/);
  assert.equal(
    await editor.read("solved.oracle.mmd"),
    "stateDiagram-v2\n  p\n  [*] --> p\n  p --> p : a / 1\n",
  );
});

test("an export says that the format cannot hold the answers", async () => {
  await editor.open("solved.nfsm");
  await editor.command("nfsm: Export Model…");
  await saveAs("PlantUML", "solved.puml");
  await shows(editor.toasts, /Wrote solved\.puml\. .*answer/);
  assert.match(await editor.read("solved.puml"), /a \/ 0\n.*a \/ 1\n@enduml/);
});

test("a model is replaced only when the user says so", async () => {
  await editor.open("solved.mmd");
  await editor.command(IMPORT);
  await shows(dialog(), "solved.nfsm already exists");
  await dialog().getByRole("button", { name: "Cancel" }).click();
  await editor.command(IMPORT);
  await shows(dialog(), "solved.nfsm already exists");
  assert.equal(await editor.read("solved.nfsm"), PRECIOUS);
  await dialog().getByRole("button", { name: "Replace" }).click();
  await until(async () => (await editor.read("solved.nfsm")).includes("café"));
});

test("the package carries the notices of what it bundles", async () => {
  const notices = await readFile(inProject("editor-extensions/vscode/dist/NOTICES.txt"), "utf8");
  for (const part of [
    /Michael Daines/,
    /Graphviz https/,
    /Expat https/,
    /graphviz-[\d.]+\.tar/,
    /THIRD.PARTY/i,
  ])
    assert.match(notices, part);
});

test("a report is written beside the model", async () => {
  await editor.open("bell.nfsm");
  await editor.command("nfsm: Write Report…");
  await saveAs("HTML", "bell.report.html");
  const page = await until(async () => (await editor.read("bell.report.html")) || false);
  assert.match(page, /^<!doctype html>.*Does it ring/is);
});
