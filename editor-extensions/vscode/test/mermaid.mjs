// The real Mermaid parses and draws what nfsm writes, and must show the same machine.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { launchBrowser } from "./browser.mjs";

const STATES_A_DIAGRAM = 12;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const NAMES = JSON.parse(await readFile(pathOf("../../../tests/e2e/charts/names.json"), "utf8"));

const quote = (name) =>
  `"${name.replace(/["\\\n\r\t]/g, (mark) => JSON.stringify(mark).slice(1, -1))}"`;

/** Each name is a state, and the output on the way to the next. */
function ring(names) {
  const at = (index) => quote(names[index % names.length]);
  return names.map((_, index) => `${at(index)} -> ${at(index + 1)} : go / ${at(index)}\n`).join("");
}

/** Each name is an input. Mermaid draws only one loop on a state, so there are two states. */
function shuttle(names) {
  const inputs = names.map(quote).join(", ");
  return `LR -> TB : ${inputs} / direction\nTB -> LR : ${inputs} / -\n`;
}

function convert(model, format) {
  return execFileSync(process.env.NFSM, ["convert", "-", "--to", format], {
    input: model,
    encoding: "utf8",
    stdio: "pipe",
  });
}

// Runs in the page.
async function draw(text) {
  const { mermaid } = window;
  mermaid.initialize({ startOnLoad: false });
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  const { nodes, edges } = db.getData();
  document.body.innerHTML = (await mermaid.render("picture", text)).svg;
  const shown = (selector) => document.querySelector(selector)?.textContent;
  const name = (id) => (id === "root_start" ? null : shown(`.node[id*="state-${id}-"] .nodeLabel`));
  return {
    states: nodes.map(({ id }) => name(id)).filter((each) => each !== null),
    arrows: edges.map(({ id, start, end }) => [
      name(start),
      name(end),
      shown(`.edgeLabel [data-id="${id}"]`),
    ]),
    markup: [...document.querySelectorAll("foreignObject :not(div, span, p)")].map(
      (element) => element.tagName,
    ),
  };
}

const pictured = (name) =>
  [...name]
    .map((mark) =>
      mark < " " ? String.fromCharCode(0x2400 + mark.charCodeAt(0)) : mark === "\x7f" ? "␡" : mark,
    )
    .join("");

async function check(page, model) {
  const machine = JSON.parse(convert(model, "json"));
  assert.deepEqual(await page.evaluate(draw, convert(model, "mermaid")), {
    states: machine.states.map(pictured),
    arrows: [
      [null, pictured(machine.states[0]), ""],
      ...machine.transitions.map(({ source, target, input, output }) =>
        [source, target, `${input} / ${output}`].map(pictured),
      ),
    ],
    markup: [],
  });
}

/** Each name is a group around a state, and the output on the way to the next group. */
function grouped(names) {
  const at = (index) => quote(names[index % names.length]);
  const lines = names.map(
    (_, index) =>
      `group ${at(index)} = inner${index}\n` +
      `${at(index)} -> ${at(index + 1)} : go [n < 2 and n * 2 >= 0] / ${at(index)} { n = n + 1 }\n`,
  );
  const states = names.map((_, index) => `inner${index}`).join(" ");
  return `var n : 0..2\nstates ${states}\ninitial inner0\notherwise ignore\n${lines.join("")}`;
}

async function checkGroups(page, names) {
  const output = (name) => (name === "-" ? "" : `${pictured(name)}; `);
  const { arrows, markup } = await page.evaluate(draw, convert(grouped(names), "mermaid"));
  const groups = await page.locator(".statediagram-cluster .cluster-label").allTextContents();
  assert.deepEqual(groups.sort(), names.map(pictured).sort());
  assert.deepEqual(arrows.map(([, , label]) => label).filter(Boolean), [
    "/ n = 0",
    ...names.map((name) => `go [n < 2 and n * 2 >= 0] / ${output(name)}n = n + 1`),
  ]);
  assert.deepEqual(markup, []);
}

const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  await page.addScriptTag({ path: pathOf("../node_modules/mermaid/dist/mermaid.min.js") });
  for (let start = 0; start < NAMES.length; start += STATES_A_DIAGRAM) {
    const names = NAMES.slice(start, start + STATES_A_DIAGRAM);
    await check(page, ring(names));
    await check(page, shuttle(names));
    await checkGroups(page, names);
  }
  console.log(`Mermaid shows ${NAMES.length} awkward names as states, groups, inputs and outputs.`);
} finally {
  await browser.close();
}
