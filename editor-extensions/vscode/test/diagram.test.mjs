// The live diagram, in real VS Code against the real daemon.
import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { Editor, shows, until } from "./editor.mjs";

const DOOR = `initial shut
shut -> open : push / creak
shut -> shut : pull / rattle | click
open -> shut | ajar | open : pull / thud
open -> open : push / -
ajar -> ajar : push, pull / -
expect push/creak pull/thud push/-
`;
const LOCK = `doubt limit = 1 | 2
option loud = no | yes
var tries : 0..2
group ready = idle, open
initial idle
otherwise never
ready -> open : pin / ok { tries = 0 }
ready -> (stay) : bad [tries < limit] / retry(tries) { tries = tries + 1 }
ready -> locked : bad [else] / -
locked -> (never) : pin
* -> (stay) : ring [loud] / bell | horn
assume [limit == 2]
`;
const MARKUP = '<img src=x onerror="document.body.remove()">';
const files = {
  "door.nfsm": DOOR,
  "lock.nfsm": LOCK,
  "markup.nfsm": `"<b>p</b>" -> "\\\\N &amp;" : "</text><a>" / ${JSON.stringify(MARKUP)}\n`,
  "huge.nfsm": Array.from({ length: 101 }, (_, at) => `s${at} -> s0 : a / 0\n`).join(""),
};

let editor;
before(async () => (editor = await Editor.start({ files })));
afterEach(async () => {
  await editor.reset();
  assert.deepEqual(editor.violations, []);
});
after(() => editor?.close());

async function draw(name) {
  await editor.open(name);
  await editor.command("nfsm: Open Diagram");
  const view = await editor.view("diagram");
  await view.locator(".title").first().waitFor();
  return view;
}

async function append(text) {
  await editor.focusText();
  await editor.page.keyboard.press("Control+End");
  await editor.page.keyboard.insertText(text);
}

const row = (view, text) => view.locator(".row", { hasText: text });
const styleOf = (locator, name) =>
  locator.evaluate((element, name) => getComputedStyle(element)[name], name);
const placing = (view) => view.locator(".sheet").getAttribute("transform");
const cursorIsOn = (line) =>
  shows(editor.page.locator('[id="status.editor.selection"]'), `Ln ${line},`);
const hasRows = (view, style, texts) =>
  until(
    async () =>
      assert.deepEqual((await view.locator(`.row.${style}`).allTextContents()).sort(), texts) ??
      true,
  );

// Gives a check that the layout now on the page is still there.
async function watchLayout(view) {
  const graph = await view.locator(".graph").elementHandle();
  return async () => assert.ok(await graph.evaluate((element) => element.isConnected));
}

test("standings differ in line and lettering, in every theme", async () => {
  const view = await draw("door.nfsm");
  await hasRows(view, "uncertain", [
    "pull / thud (50%)",
    "↻ pull / click (50%)",
    "↻ pull / rattle (50%)",
    "↻ pull / thud (50%)",
  ]);
  await hasRows(view, "ruled-out", ["pull / thud"]);
  const dashes = ["certain", "uncertain", "ruled-out"].map((standing) =>
    styleOf(view.locator(`.sheet .edge.${standing} path:not(.aim)`).first(), "strokeDasharray"),
  );
  assert.equal(new Set(await Promise.all(dashes)).size, 3);
  assert.equal(await styleOf(view.locator(".row.ruled-out"), "textDecorationLine"), "line-through");
  assert.equal(await styleOf(row(view, "click"), "fontStyle"), "italic");
  await shows(view.locator(".legend"), "certain uncertain ruled out");

  const brightness = async (locator, name) => Number(/\d+/.exec(await styleOf(locator, name))[0]);
  for (const [theme, kind] of [
    ["Light Modern", "light"],
    ["High Contrast", "high-contrast"],
    ["Dark Modern", "dark"],
  ]) {
    await editor.setTheme(`Default ${theme}`);
    await view.locator(`body.vscode-${kind}`).waitFor();
    const [ink, paper] = [
      await brightness(row(view, "creak"), "fill"),
      await brightness(view.locator("#s0 path"), "fill"),
    ];
    assert.ok((kind === "light" ? paper - ink : ink - paper) > 150, `${theme}: ${ink} on ${paper}`);
  }
});

test("it follows edits, and keeps its place and the last good drawing", async () => {
  const view = await draw("door.nfsm");
  const fitted = await placing(view);
  await view.getByRole("button", { name: "Zoom in" }).click();
  const zoomed = await placing(view);
  assert.notEqual(zoomed, fitted);

  const sameLayout = await watchLayout(view);
  await append("expect pull/click\n");
  await hasRows(view, "ruled-out", ["pull / thud", "↻ pull / rattle"]);
  await append("ajar -> ");
  await shows(view.locator(".notice"), /last good drawing: .* line 9/);
  await sameLayout();

  await append("gone : kick / crash\n");
  await view.locator(".title", { hasText: "gone" }).waitFor();
  assert.equal(await view.locator(".notice").textContent(), "");
  assert.equal(await placing(view), zoomed);

  await append("expect push/thud\n");
  await shows(view.locator(".notice"), "in conflict");
});

test("the mouse and the keys pan, zoom and go to the source, and change nothing", async () => {
  const view = await draw("door.nfsm");
  const { mouse, keyboard } = editor.page;
  const fitted = await placing(view);
  const start = await row(view, "creak").boundingBox();
  await mouse.move(start.x + 10, start.y + 5);
  await shows(view.locator(".card"), "shut → open : push / creak line 2");
  await mouse.down();
  await mouse.move(start.x + 50, start.y + 35, { steps: 2 });
  await mouse.up();
  await until(async () => Math.round((await row(view, "creak").boundingBox()).x - start.x) === 40);
  await mouse.wheel(0, -100);
  await until(async () => (await row(view, "creak").boundingBox()).width > 1.2 * start.width);
  await keyboard.press("0");
  await until(async () => (await placing(view)) === fitted);

  await keyboard.press("PageDown");
  await keyboard.press("Tab");
  await shows(view.locator(".card"), /^shut → shut : pull \/ rattle 50% · line 3$/);
  await keyboard.press("Enter");
  await cursorIsOn(3);
  await row(view, "creak").click();
  await cursorIsOn(2);
  await view.locator(".title", { hasText: "ajar" }).click();
  await cursorIsOn(6);
  assert.equal(await editor.page.locator(".tab.dirty").count(), 0);
  assert.equal(await editor.read("door.nfsm"), DOOR);
});

test("the interview's question is highlighted in the same layout", async () => {
  await editor.open("door.nfsm");
  await editor.command("nfsm: Open Interview");
  const interview = await editor.view("interview");
  const view = await draw("door.nfsm");
  const sameLayout = await watchLayout(view);
  await append("test pull\n");
  await hasRows(view, "taken", ["↻ pull / click (50%)", "↻ pull / rattle (50%)"]);
  await shows(view.locator(".legend"), "current question");

  await interview.getByRole("button", { name: "click" }).first().click();
  await hasRows(view, "ruled-out", ["pull / thud", "↻ pull / rattle"]);
  await view.locator(".row.taken", { hasText: "creak" }).waitFor();
  await editor.page.locator(".tab", { hasText: "Interview" }).click({ button: "middle" });
  await hasRows(view, "taken", []);
  await sameLayout();
});

test("rules are drawn as written, and a question keeps to its setting", async () => {
  await editor.open("lock.nfsm");
  await editor.command("nfsm: Open Interview");
  const interview = await editor.view("interview");
  const view = await draw("lock.nfsm");
  const titles = await view.locator(".title").allTextContents();
  assert.deepEqual(titles.sort(), ["* (any state)", "idle", "locked", "open", "ready"]);
  assert.notEqual(await styleOf(view.locator(".cluster path"), "fill"), "rgb(0, 0, 0)");
  await shows(interview.locator(".given"), "Assuming loud = yes");
  await hasRows(view, "taken", ["↻ ring [loud] / bell (50%)", "↻ ring [loud] / horn (50%)"]);

  await row(view, "retry").focus();
  await editor.page.keyboard.press("Enter");
  await cursorIsOn(8);
  await row(view, "ok").hover();
  await shows(view.locator(".card"), "ready → open : pin / ok { tries = 0 } line 7");
  await view.locator(".title", { hasText: "ready" }).click();
  await cursorIsOn(4);

  await interview.getByRole("button", { name: "horn" }).first().click();
  await hasRows(view, "ruled-out", ["↻ ring [loud] / bell"]);
  assert.match(await editor.saved("lock.nfsm"), /^expect \[loud\] ring\/horn$/m);
});

test("names stay text", async () => {
  const view = await draw("markup.nfsm");
  assert.deepEqual(await view.locator(".title").allTextContents(), ['"<b>p</b>"', '"\\\\N &amp;"']);
  await row(view, "</text><a>").hover();
  await shows(view.locator(".card"), `<b>p</b> → \\N &amp; : </text><a> / ${MARKUP}`);
  assert.equal(await view.locator("img, a, b").count(), 0);
});

test("it follows the active model, and says when one is too large", async () => {
  const view = await draw("door.nfsm");
  await editor.open("huge.nfsm");
  await shows(view.locator(".notice"), "101 states, and the limit is 100");
  assert.equal(await view.locator(".title").count(), 0);
  await editor.open("door.nfsm");
  await row(view, "creak").waitFor();
});
