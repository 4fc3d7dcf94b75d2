// Editing a model and answering its questions, as a user does.
import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { Editor, example, shows, until } from "./editor.mjs";
import {
  asks,
  choice,
  click,
  expectVerdict,
  openPanel,
  press,
  round,
  trueChoice,
} from "./panel.mjs";

const CARD = await example("card-pin.nfsm");
const PAPER = await example("paper.nfsm");
const COINS =
  "outputs heads tails edge\ns -> t : toss / heads | tails\nt -> t : toss / heads | tails\n";
const SWITCHES = "s -> s : a, b, c / no | yes\n";
const LOGIN = `# R4 "Locks after ten failures": at the tenth, or after it?
doubt limit = 9 | 10
var failures : 0..10 = 0
open -> open : bad [failures < limit] / retry { failures = failures + 1 }
open -> locked : bad [else] / locked
locked -> locked : bad / locked
`;
const HOSTILE = [
  "<img src=x onerror=alert(1)>",
  "</td><script>alert(2)</script>",
  "[a](command:b) $(zap) `c`",
  "&amp; 😀",
];
// Finding a candidate is learning a 60-state machine from a sparse sample, which a small budget cannot.
function hardModel() {
  let seed = 1;
  const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
  const truth = Array.from({ length: 120 }, () => ({ target: below(60), output: below(2) }));
  let text = `${Array.from({ length: 60 }, (_, state) => state).join(", ")} -> ? : 0, 1 / 0 | 1\n`;
  for (let answer = 0; answer < 60; answer++) {
    text += "expect";
    for (let step = 0, state = 0; step < 30; step++) {
      const input = below(2);
      const { target, output } = truth[2 * state + input];
      text += ` ${input}/${output}`;
      state = target;
    }
    text += "\n";
  }
  return text;
}

const files = {
  "card.nfsm": CARD,
  "login.nfsm": LOGIN,
  "slip.nfsm": SWITCHES,
  "settings.nfsm": `${SWITCHES}expect a/no b/no c/no\n`,
  "paper.nfsm": PAPER,
  "saved-paper.nfsm": PAPER,
  "coins.nfsm": COINS,
  "arrows.nfsm": COINS,
  "repair.nfsm": COINS.replaceAll("\n", "\r\n"),
  "skip.nfsm": COINS,
  "resumed.nfsm": `${COINS}expect toss/heads\n`,
  "<b>&.nfsm": `# ${HOSTILE[1]}\ns -> s : "${HOSTILE[0]}" / ${HOSTILE.slice(1)
    .map((name) => `"${name}"`)
    .join(" | ")}\n`,
  "hard.nfsm": hardModel(),
  "empty.nfsm": "",
};
let editor, page;

before(async () => {
  editor = await Editor.start({ files });
  page = editor.page;
});
afterEach(async () => {
  await page.keyboard.press("Escape");
  await editor.reset();
  assert.deepEqual(editor.violations, []);
});
after(() => editor?.close());

const text = () => page.locator(".editor-instance .view-lines").first();
const lens = (title) => page.locator(".codelens-decoration a", { hasText: title });

const verdictIs = (panel, verdict) => expectVerdict(editor, panel, verdict);

async function interview(file) {
  await editor.open(file);
  return openPanel(editor);
}

async function typeAtEnd(typed) {
  await editor.focusText();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(typed);
}

test("count, error, fix, answers until resolved, and undo", async () => {
  await editor.open("card.nfsm");
  await shows(editor.status, "64 candidates, open");
  await shows(page.locator(".codelens-decoration"), "64 candidates, open");

  await typeAtEnd("idle -> locked : pay / blokced #");
  const squiggle = page.locator(".squiggly-error").first();
  await squiggle.waitFor();
  await shows(editor.status, "invalid");
  // The errors of the half-typed line may still be on show.
  await until(async () => {
    await editor.command("Go to Next Problem (Error, Warning, Info)");
    const problem = await page.locator(".marker-widget").innerText({ timeout: 3000 });
    assert.match(problem, /blokced.*blocked/s);
    return true;
  });
  await page.keyboard.press("Escape");
  await editor.command("Delete All Right");
  await editor.command("Delete All Left");
  await squiggle.waitFor({ state: "detached" });
  await shows(editor.status, "64 candidates, open");

  await page.keyboard.press("Control+Home");
  const panel = await openPanel(editor, () => lens("Ask next question").click());
  await shows(panel.locator("header"), /0 of 6 doubts settled.*about \d+ prompts/);
  const truth = await example("card-pin.truth.nfsm");
  const verdicts = [await panel.locator("h1").innerText()];
  while (await asks(panel)) {
    assert.ok(verdicts.length < 15, verdicts.join("; "));
    await shows(panel.locator(".stake"), /^R\d ".* line \d+$/);
    const right = await trueChoice(panel, truth);
    if (verdicts.length % 2) await round(panel, () => right.click());
    else await press(panel, await right.getAttribute("aria-keyshortcuts"));
    verdicts.push(await panel.locator("h1").innerText());
  }
  await verdictIs(panel, "1 candidate, resolved");
  await panel.locator(".screen.offer").waitFor();
  await shows(text(), "1 left");
  await panel.getByRole("button", { name: "Save" }).click();
  const answers = await until(
    async () => (await editor.read("card.nfsm")).slice(CARD.length) || false,
  );
  assert.match(answers, /^\n?(expect .*\n)+$/);
  assert.ok(answers.match(/expect/g).length < verdicts.length - 1, "no answer was lengthened");

  await click(panel, "Undo");
  await verdictIs(panel, verdicts.at(-2));
  await click(panel, "Undo");
  await verdictIs(panel, verdicts.at(-3));
  await editor.focusText();
  await page.keyboard.press("Control+z");
  await verdictIs(panel, verdicts.at(-2));
  await page.keyboard.press("Control+z");
  await verdictIs(panel, "1 candidate, resolved");
});

test("a slip is caught by cross-checking, which is blind", async () => {
  const truth = "s -> s : a, b, c / yes\n";
  const panel = await interview("slip.nfsm");
  for (const output of ["no", "yes", "yes"])
    await round(panel, () => choice(panel, output).click());
  await verdictIs(panel, "1 candidate, resolved");
  await click(panel, /cross-check/i);
  const notes = [];
  for (let prompts = 0; await asks(panel); prompts++) {
    assert.ok(prompts < 20);
    if (prompts === 0) {
      assert.deepEqual((await panel.locator(".choice > :not(kbd)").allInnerTexts()).sort(), [
        "no",
        "yes",
      ]);
      assert.equal(await panel.locator(".stake").count(), 0);
    }
    const right = await trueChoice(panel, truth);
    await round(panel, () => right.click());
    notes.push(...(await panel.locator(".note").allInnerTexts()));
  }
  assert.match(notes.join("\n"), /replaced/i);
  await panel.locator(".screen.done").waitFor();
  await shows(editor.status, "1 candidate, resolved, confirmed");
  assert.match(await editor.saved("slip.nfsm"), /^s -> s .*\n+(expect( [abc]\/yes)+\n)+$/);
});

test("a prompt says why it is asked, folds equal steps, and takes a reading", async () => {
  const panel = await interview("login.nfsm");
  await shows(
    panel.locator(".stake"),
    'R4 "Locks after ten failures": at the tenth, or after it? line 2',
  );
  await shows(panel.locator(".steps tbody"), /^1–9 bad × 9 retry 10 bad \? in state open$/);
  await panel.getByRole("button", { name: "line 2" }).click();
  await shows(page.locator('[id="status.editor.selection"]'), "Ln 2,");
  await round(panel, () => panel.locator(".reading", { hasText: "10" }).click());
  await shows(editor.status, "1 candidate, resolved");
  assert.match(await editor.saved("login.nfsm"), /^assume \[limit == 10\]$/m);
});

test("a double click answers once, and the arrows reach a choice", async () => {
  const panel = await interview("arrows.nfsm");
  await round(panel, () => choice(panel, "heads").dblclick({ delay: 100 }));
  await verdictIs(panel, "2 candidates, open");
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await press(panel, "Enter");
  assert.equal(await editor.saved("arrows.nfsm"), `${COINS}expect toss/heads toss/tails\n`);
});

test("I don't know is kept in the file, and can be asked again", async () => {
  const panel = await interview("skip.nfsm");
  await press(panel, "1");
  await press(panel, "?");
  await verdictIs(panel, "2 candidates, open");
  assert.equal(await asks(panel), false);
  await shows(text(), "skip toss toss");
  await click(panel, /skipped/);
  await shows(panel.locator(".asked"), /^2 toss/);
  await click(panel, "I don't know");
  await click(panel, "Undo");
  await shows(panel.locator(".asked"), /^2 toss/);
  assert.equal(await editor.saved("skip.nfsm"), `${COINS}expect toss/heads\n`);
});

test("None of these leads to the repair, all of which can be undone", async () => {
  const panel = await interview("repair.nfsm");
  await press(panel, "n");
  await click(panel, "I can't say");
  await verdictIs(panel, "0 candidates, conflict");
  await click(panel, "Retract line 5: reject toss/tails");
  await verdictIs(panel, "2 candidates, open");
  await press(panel, "u");
  await press(panel, "u");
  await verdictIs(panel, "4 candidates, open");
  await click(panel, "None of these");
  await choice(panel, "edge").waitFor();
  // These letters are also keys of the panel.
  await panel.getByRole("textbox").pressSequentially("unseen");
  await press(panel, "Enter");
  await click(panel, "unseen");
  await shows(text(), "expect toss/unseen");
  await click(panel, "Take the answer back");
  await click(panel, "None of these");
  await click(panel, "edge");
  await click(panel, "Add s -> t : toss / edge");
  await verdictIs(panel, "2 candidates, open");
  assert.match(
    await editor.saved("repair.nfsm"),
    /\r\ns -> t : toss \/ edge\r\n.*\r\nexpect toss\/edge\r\n$/,
  );
  await click(panel, "Undo");
  await click(panel, "Take the answer back");
  assert.equal(await editor.saved("repair.nfsm"), files["repair.nfsm"]);
});

test("an answer that was already in the file can be retracted", async () => {
  const panel = await interview("resumed.nfsm");
  await verdictIs(panel, "2 candidates, open");
  await click(panel, "Retract the last answer");
  await verdictIs(panel, "4 candidates, open");
});

test("the lens on a test line asks that test, and the answer replaces it", async () => {
  await editor.open("saved-paper.nfsm");
  const panel = await openPanel(editor, () => lens("Answer").click());
  await shows(panel.locator(".scope"), "Only about the line");
  await editor.focusText();
  await page.keyboard.press("Control+Home");
  await press(panel, "Enter");
  await shows(panel.locator(".asked"), /^4 a/);
  for (const output of ["1", "0"]) await round(panel, () => choice(panel, output).click());
  assert.equal(await asks(panel), false);
  await click(panel, "Whole model");
  assert.equal(await asks(panel), true);
  assert.equal(
    await editor.saved("saved-paper.nfsm"),
    `\n${PAPER.replace("test b a b a a b", "expect b/0 a/0 b/0 a/1 a/0 b/?")}`,
  );
});

test("a question that an edit has made stale cannot be answered", async () => {
  const panel = await interview("coins.nfsm");
  // Presses every button in the moment between the edit and the next question.
  await panel.evaluate(() => {
    window.addEventListener("message", ({ data }) => {
      if (!data.stale || window.pressed) return;
      window.pressed = { disabled: document.querySelector("fieldset").disabled };
      for (const target of document.querySelectorAll("button")) target.click();
    });
    window.addEventListener("message", ({ data }) => (window.earlier ??= data));
  });
  await round(panel, () => typeAtEnd("#"));
  assert.deepEqual(await panel.evaluate(() => window.pressed), { disabled: true });
  const live = await panel.locator("main").getAttribute("data-round");
  // A page that has not heard of the edit yet still offers the old question. The host must refuse.
  await panel.evaluate(() => {
    window.dispatchEvent(
      new MessageEvent("message", { data: { ...window.earlier, stale: false } }),
    );
    document.querySelector(".choice").click();
  });
  await panel.locator(`main[data-round="${live}"] fieldset:enabled`).waitFor();
  await round(panel, () => choice(panel, "tails").click());
  assert.equal(await editor.saved("coins.nfsm"), `${COINS}#\nexpect toss/tails\n`);
});

test("the panel follows the model, and says why there is no question", async () => {
  const panel = await interview("empty.nfsm");
  await shows(panel.locator(".outcome"), "Show the errors");
  await editor.open("paper.nfsm");
  await verdictIs(panel, "8 candidates, open");
  await editor.command("View: Close All Editors in Group");
  await shows(panel.locator(".notice"), "Open a .nfsm file");
  await editor.status.waitFor({ state: "hidden" });
});

test("settings reach the daemon and the panel", async () => {
  const panel = await interview("settings.nfsm");
  await panel.locator(".screen.offer").waitFor();
  await editor.configure({ "nfsm.confirm": true, "nfsm.budget": 1 }, () =>
    panel.locator(".screen.prompt").waitFor(),
  );
  await editor.open("hard.nfsm");
  await shows(editor.status, "undecided");
  await shows(panel.locator(".outcome"), /budget.*Open the setting/);
  await editor.open("settings.nfsm");
  await editor.configure({}, () => panel.locator(".screen.offer").waitFor());
});

test("names that look like markup stay text", async () => {
  const panel = await interview("<b>&.nfsm");
  assert.equal(await panel.locator(".input").textContent(), `"${HOSTILE[0]}"`);
  assert.deepEqual(await panel.locator(".choice .name").allTextContents(), HOSTILE.slice(1));
  await shows(panel.locator(".stake"), HOSTILE[1]);
  assert.equal(await panel.locator(".file").textContent(), "<b>&.nfsm");
  await press(panel, "2");
  await typeAtEnd("# ");
  await page.keyboard.insertText(`\nreject "${HOSTILE[0]}"/"${HOSTILE[2]}"`);
  await shows(panel.locator(".choice code"), `expect "${HOSTILE[0]}"/"${HOSTILE[2]}"`);
  assert.equal(await panel.locator("main").locator("img, script, a, b").count(), 0);
  const policy = await panel
    .locator('meta[http-equiv="Content-Security-Policy"]')
    .getAttribute("content");
  assert.match(policy, /^default-src 'none';.*script-src 'nonce-\w+'$/);
  assert.doesNotMatch(policy, /unsafe/);
});

test("a snippet gives a model, and comments toggle", async () => {
  await editor.open("empty.nfsm");
  await editor.command("Snippets: Insert Snippet");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "A small model" }).click();
  await shows(editor.status, "4 candidates, open");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+/");
  await shows(text(), "# initial locked");
});
