// The interview and the diagram with long names, each in a third of a small window.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, until } from "./editor.mjs";
import { openPanel } from "./panel.mjs";

const STATES = 24;
const ASKED = 11;
const INPUTS = ["ConnectClientWithLastWill", "SubscribeSecondClient"];
const OUTPUTS = ["Accepted", "Refused", "Published_Topic+Payload"].map(
  (word) => `first_ConnectionClosed__second_${word}`,
);

// A ring whose steps alternate between the inputs, so that none fold. One output is in doubt.
function ring() {
  const lines = Array.from({ length: STATES }, (_, state) => {
    const outputs = state === ASKED ? OUTPUTS.join(" | ") : OUTPUTS[0];
    return `s${state} -> s${(state + 1) % STATES} : ${INPUTS[state % 2]} / ${outputs}\n`;
  });
  return lines.join("");
}

/** Runs in the page. For each element: is all of it in the window, and how high is it? */
function measure(elements) {
  return elements.map((element) => {
    const { left, top, right, bottom, height } = element.getBoundingClientRect();
    const inSight = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
    return { text: element.textContent, inSight, height };
  });
}

test("a long scenario and its states can be read without scrolling", async (context) => {
  const editor = await Editor.start({ files: { "ring.nfsm": ring() }, width: 1600, height: 900 });
  context.after(() => editor.close());
  await editor.open("ring.nfsm");
  const panel = await openPanel(editor);
  await editor.command("nfsm: Open Diagram");
  const diagram = await editor.view("diagram");
  await editor.command("View: Toggle Primary Side Bar Visibility");

  await until(async () => {
    assert.ok((await panel.evaluate(() => innerWidth)) <= 1600 / 3);
    assert.equal(await panel.locator(".choice").count(), OUTPUTS.length);
    for (const { text, inSight } of await panel.locator("button, .asked").evaluateAll(measure))
      assert.ok(inSight, text);
    // Names break only between their parts.
    const parts = await panel.locator(".steps .part").evaluateAll(measure);
    assert.ok(parts.length > ASKED);
    for (const { text, height } of parts) assert.ok(height < 24, text);

    const states = await diagram.locator(".taken > .title").evaluateAll(measure);
    assert.equal(states.length, ASKED + 2);
    for (const { text, inSight, height } of states) assert.ok(inSight && height >= 12, text);
    return true;
  });
});
