// Working the interview's panel, as a user does.
import { execFileSync } from "node:child_process";
import { NFSM, shows } from "./editor.mjs";

export async function openPanel(editor, how = () => editor.command("nfsm: Open Interview")) {
  await how();
  const panel = await editor.view("interview");
  await panel.locator("fieldset:enabled").waitFor();
  return panel;
}

/** Does something that ends the round, and waits for the next. */
export async function round(panel, action) {
  const id = await panel.locator("main").getAttribute("data-round");
  await action();
  await panel.locator(`main:not([data-round="${id}"]) fieldset:enabled`).waitFor();
}

export const click = (panel, name) =>
  round(panel, () => panel.getByRole("button", { name }).click());
export const press = (panel, key) => round(panel, () => panel.page().keyboard.press(key));
export const asks = async (panel) => (await panel.locator(".screen.prompt").count()) > 0;
export const choice = (panel, output) =>
  panel
    .locator(".choice")
    .filter({ has: panel.locator(".name").getByText(output, { exact: true }) });

export async function expectVerdict(editor, panel, verdict) {
  await shows(panel.locator("h1"), new RegExp(`^${verdict}$`));
  await shows(editor.status, new RegExp(`nfsm: ${verdict}$`));
}

/** The button for what the true machine does at the end of the scenario on show. */
export async function trueChoice(panel, truth) {
  const inputs = (await panel.locator(".steps .input").allTextContents()).flatMap((row) => {
    const [input, times = 1] = row.split(" × ");
    return Array(Number(times)).fill(input);
  });
  const request = {
    jsonrpc: "2.0",
    id: 1,
    method: "nfsm/responses",
    params: { text: truth, inputs },
  };
  const reply = execFileSync(NFSM, ["serve"], { input: `${JSON.stringify(request)}\n` });
  return choice(panel, JSON.parse(reply).result.options[0].outputs.at(-1));
}
