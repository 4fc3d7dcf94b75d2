// Makes the README's picture: a model, a question about it, and its diagram.
import { Editor, example, inProject } from "./editor.mjs";
import { openPanel, round, trueChoice } from "./panel.mjs";

const FILE = "card-pin.nfsm";
const editor = await Editor.start({
  files: { [FILE]: await example(FILE) },
  settings: {
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 12,
    "editor.lightbulb.enabled": "off",
    "editor.scrollBeyondLastLine": false,
  },
  width: 1620,
  height: 720,
});
try {
  const { page } = editor;
  await editor.open(FILE);
  const panel = await openPanel(editor);
  const truth = await example("card-pin.truth.nfsm");
  for (let answers = 0; answers < 2; answers++) {
    const right = await trueChoice(panel, truth);
    await round(panel, () => right.click());
  }
  await editor.command("nfsm: Open Diagram");
  const diagram = await editor.view("diagram");
  await diagram.locator(".title").first().waitFor();
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await panel.getByRole("button", { name: "Save" }).click();
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
  await diagram.locator(".row.taken").first().waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: inProject("docs/images/vscode.png") });
} finally {
  await editor.close();
}
