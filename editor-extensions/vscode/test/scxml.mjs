// SCION, a real SCXML interpreter, runs what nfsm writes, and must pass the model's own suite.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

const scion = createRequire(join(process.env.SCION, "package.json"))("@scion-scxml/scxml");
const NAMES = JSON.parse(
  await readFile(new URL("../../../tests/e2e/charts/names.json", import.meta.url), "utf8"),
);
const NAMES_A_MODEL = 12;
const LOOKALIKES = ["a", "a.b", "a.*", "*", "a b", "b", "a_x0020_b", "error", "done", "1", "_"];
const CARD = `var tries : 0..2 = 0
inputs pin bad pay(amount : 49, 50)
group active = idle, open
otherwise ignore
initial active
active -> open : pin / ok { tries = 0 }
active -> idle : bad [tries < 2] / retry(2 - tries) { tries = tries + 1 }
active -> locked : bad [else] / blocked
open -> idle : pay / paid(amount)
locked -> (never) : pay
`;

const nfsm = (model, command, ...flags) =>
  execFileSync(process.env.NFSM, [command, "-", ...flags], {
    input: model,
    encoding: "utf8",
    stdio: "pipe",
  });

const quote = (name) =>
  `"${name.replace(/["\\\n\r\t]/g, (mark) => JSON.stringify(mark).slice(1, -1))}"`;

const original = (name) =>
  name.replace(/_x([\dA-F]{4,6})_/g, (_, digits) => String.fromCodePoint(parseInt(digits, 16)));

/** Each name is a state, an input that moves on from there, and an output. */
function ring(names) {
  const at = (index) => quote(names[index % names.length]);
  const line = (_, index) => `${at(index)} -> ${at(index + 1)} : ${at(index)} / ${at(index + 2)}\n`;
  return `otherwise ignore\n${names.map(line).join("")}`;
}

/** Gives a function from inputs to outputs, which starts a new session each time. */
async function load(document) {
  const model = await promisify(scion.documentStringToModel)("oracle.scxml", document);
  const prepared = await promisify(model.prepare.bind(model))();
  const events = new Map(
    [...document.matchAll(/<transition event="(.*?)"/g)].map(([, name]) => [original(name), name]),
  );
  return (inputs) => {
    const sent = [];
    const session = new scion.core.Statechart(prepared, {
      customSend: ({ name, target }) => {
        assert.equal(target, "#_parent");
        sent.push(original(name));
      },
    });
    session.start();
    return inputs.map((input) => {
      session.gen({ name: events.get(input) });
      return sent.splice(0).join(" and ") || "-";
    });
  };
}

async function passesSuite(model) {
  const respond = await load(nfsm(model, "convert", "--oracle", "--to", "scxml"));
  const suite = nfsm(model, "suite", "--json").trim().split("\n").map(JSON.parse);
  assert.ok(suite.length > 1);
  for (const { inputs, outputs } of suite) assert.deepEqual(respond(inputs), outputs);
}

test("the oracle of a model with rules", () => passesSuite(CARD));
test("events that SCXML would take for one another", () => passesSuite(ring(LOOKALIKES)));
test("awkward names", async () => {
  for (let end = NAMES.length; end > 0; end -= NAMES_A_MODEL) {
    const start = Math.max(0, end - NAMES_A_MODEL);
    await passesSuite(ring(NAMES.slice(start, start + NAMES_A_MODEL)));
  }
});
