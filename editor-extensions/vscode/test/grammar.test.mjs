// The colours that the grammar gives by itself, in real VS Code without the daemon.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor, until } from "./editor.mjs";

// The first line gives a sample of each colour. No word comes twice in a line.
const SAMPLES = { keyword: "assume", number: "1", constant: "true", plain: "x", comment: "note" };
const LINES = [
  ["assume [x > 1 == true] # note", {}],
  ["doubt limit = 3 | 4 # why", { keyword: "doubt", plain: "limit", number: "3", comment: "why" }],
  ["option fast = no | yes", { keyword: "option", constant: "no yes" }],
  ["var n2 : 0..9", { keyword: "var", plain: "2", number: "0 9" }],
  ["group both = 7, yes", { keyword: "group", plain: "7 yes" }],
  ["skip go stop", { keyword: "skip", plain: "go stop" }],
  ["observe state", { keyword: "observe state" }],
  ["otherwise never", { keyword: "otherwise never" }],
  ["var, * -> (stay) : or [a and 5 > b] / 6", { keyword: "and", plain: "var or 6", number: "5" }],
  ["doubt -> (never) : go [else", { keyword: "else", plain: "doubt", constant: "never" }],
  [
    "* -> (stay) : no / say(8) { v = false }",
    { constant: "* stay false", plain: "no", number: "8" },
  ],
];

test("rules have their colours, and no keyword is reserved", async (context) => {
  const files = { "rules.nfsm": LINES.map(([text]) => `${text}\n`).join("") };
  const editor = await Editor.start({ installed: false, files });
  context.after(() => editor.close());
  await editor.open("rules.nfsm");
  await until(async () => {
    const lines = await editor.page
      .locator(".editor-instance .view-line")
      .evaluateAll((all) =>
        all
          .sort((left, right) => left.offsetTop - right.offsetTop)
          .map((line) =>
            [...line.querySelectorAll("span span")].flatMap((span) =>
              [...span.textContent].map(() => span.classList[0]),
            ),
          ),
      );
    const colour = (line, word) => lines[line][LINES[line][0].indexOf(word)];
    const colours = Object.values(SAMPLES).map((word) => colour(0, word));
    assert.equal(new Set(colours).size, colours.length);
    LINES.forEach(([text, kinds], line) => {
      for (const [kind, words] of Object.entries(kinds))
        for (const word of words.split(" "))
          assert.equal(colour(line, word), colour(0, SAMPLES[kind]), `${word} in ${text}`);
    });
    return true;
  });
});
