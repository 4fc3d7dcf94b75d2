// Makes the README's picture: a model, a question about it, and its diagram.
import { Editor, example, inProject } from "./editor.mjs";
import { choice, openPanel, round } from "./panel.mjs";

const FILE = "locker.nfsm";
const editor = await Editor.start({
  files: { [FILE]: await example(`locker/${FILE}`) },
  settings: {
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 12,
    "editor.lightbulb.enabled": "off",
    "editor.scrollBeyondLastLine": false,
    "editor.folding": false,
    "editor.glyphMargin": false,
    "editor.lineNumbersMinChars": 3,
    "editor.wordWrap": "on",
  },
  width: 1620,
  height: 620,
});
try {
  const { page } = editor;
  await editor.open(FILE);
  const panel = await openPanel(editor);
  await round(panel, () => choice(panel, "alarm").click());
  await editor.command("nfsm: Open Diagram");
  const diagram = await editor.view("diagram");
  await diagram.locator(".title").first().waitFor();
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await panel.getByRole("button", { name: "Save" }).click();
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
  await diagram.locator(".row.taken").first().waitFor();
  // The border between the last two columns moves left, so that the whole diagram has room.
  await page.mouse.move(1080, 50);
  await page.mouse.down();
  await page.mouse.move(880, 50, { steps: 5 });
  await page.mouse.up();
  await diagram.getByRole("button", { name: "Fit" }).click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: inProject("docs/images/vscode.png") });
} finally {
  await editor.close();
}
