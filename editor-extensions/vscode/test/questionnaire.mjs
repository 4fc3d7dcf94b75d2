// The page that `nfsm plan` writes, opened from a file in Chromium as an expert would open it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "./browser.mjs";

const CARD = await readFile(new URL("../../../examples/card-pin.nfsm", import.meta.url), "utf8");
const TWO_STEPS = "p -> q : a / 0 | 1\nq -> q : a / x | -\n";
const LEASE = `# R1 Is the request sent <b>nine</b> times, or ten?
doubt sends = 9 | 10
# R2 After a refusal, does it start again at once?
doubt restarts = no | yes
option patient = no | yes
var sent : 1..10 = 1
initial idle
otherwise never

idle   -> asking : start / request { sent = 1 }
asking -> (stay) : timer [sent < sends] / request { sent = sent + 1 }
asking -> idle   : timer [else] / -
asking -> asking : refusal [restarts and patient] / request
asking -> idle   : refusal [else] / -
`;
const folder = await mkdtemp(join(tmpdir(), "nfsm-questionnaire-"));
const PAGE = join(folder, "questions.html");
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  await rm(folder, { recursive: true });
});

const nfsm = (input, ...words) =>
  execFileSync(process.env.NFSM, words, { input, encoding: "utf8", stdio: "pipe" });
const check = (text) => JSON.parse(nfsm(text, "check", "-", "--json"));
const heading = (page) => page.locator("h1:visible").innerText();
const lines = (page) => page.locator("#lines").inputValue();

/** The test fails if the page logs an error, opens a dialog or makes a request. */
async function open(context, model, ...flags) {
  nfsm(model, "plan", "-", "-o", PAGE, ...flags);
  const page = await browser.newPage({ offline: true });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()));
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(PAGE).href);
  context.after(() => assert.deepEqual(troubles, []));
  return page;
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Visits every ending below the present screen, and comes back. */
async function everyEnding(page) {
  if (await page.locator("#ending").isVisible()) return [await lines(page)];
  const endings = [];
  for (const choice of await page.locator("#choices button").all()) {
    await choice.dispatchEvent("click");
    endings.push(...(await everyEnding(page)));
    await press(page, "b");
  }
  return endings;
}

test("clicking to the end gives lines that resolve the model", async (context) => {
  const page = await open(context, CARD);
  await page.getByRole("button", { name: "Start" }).click();
  assert.match(await page.locator("#position").innerText(), /^Question 1 of at most \d+$/);
  while (await page.locator("#question").isVisible())
    await page.locator("#choices button").last().click();
  assert.match(await heading(page), /settles it/);
  assert.equal(await page.locator("#progress").evaluate((bar) => bar.value), 1);
  const result = await lines(page);
  assert.equal(check(CARD.trimEnd() + result).status, "resolved");

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save" }).click();
  assert.equal(await readFile(await (await download).path(), "utf8"), result);
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByText("Copied.").waitFor();
  await press(page, "b", "d");
  await page.locator("#note").focus();
  await press(page, "Control+v");
  assert.match(
    await page.locator("#note").inputValue(),
    /^# Answers from the questionnaire expect/,
  );
});

for (const strategy of ["best", "stepwise"]) {
  test(`with ${strategy}, every path through doubts and options resolves them`, async (context) => {
    const page = await open(context, LEASE, `--strategy=${strategy}`);
    await press(page, "Enter");
    const endings = await everyEnding(page);
    assert.equal(new Set(endings).size, 4);
    for (const ending of endings) assert.equal(check(LEASE + ending).status, "resolved");
  });

  test(`with ${strategy}, each prompt says why, and only its steps are kept`, async (context) => {
    const page = await open(context, LEASE, `--strategy=${strategy}`);
    await press(page, "Enter");
    const screens = [];
    const shown = [];
    while (await page.locator("#question").isVisible()) {
      screens.push(await page.locator("#question").innerText());
      if (screens.at(-1).includes("The same scenario goes on")) shown.pop();
      shown.push(Number(await page.locator("#steps [aria-current] td").first().innerText()));
      await press(page, "1");
    }
    const sends = screens.find((screen) => screen.includes("R1 Is the request sent <b>nine</b>"));
    assert.match(sends, /line 2 of .*it is in asking\..*timer × 8\srequest/s);
    const restarts = screens.find((screen) => screen.includes("R2 After a refusal"));
    assert.match(restarts, /line 4 of .*set up with patient\./s);
    const kept = (await lines(page)).match(/^expect .*/gm);
    assert.deepEqual(
      kept.map((line) => line.split("/").length - 1),
      shown,
    );
  });
}

test("the next plan does not ask what was not known", async (context) => {
  const model = "s -> s : a, b / 0 | 1\n";
  const page = await open(context, model);
  await press(page, "Enter");
  const first = await page.locator("#input").innerText();
  await press(page, "d", "Tab");
  await page.keyboard.type("ask the vendor");
  const result = await lines(page);
  assert.ok(result.endsWith(`\nskip ${first} # The expert adds: ask the vendor\n`));
  const plan = JSON.parse(nfsm(model + result, "plan", "-", "--depth=1"));
  assert.notEqual(plan.nodes[0].inputs[0], first);
});

test("hostile names stay text, and paste back on every path", async (context) => {
  const names = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "<!--",
    "__proto__",
    'a"\\\nexpect b',
    "?",
    "#",
    "\u202eevil\u2028",
    "&amp;😀",
  ];
  const quoted = names.map((name) => JSON.stringify(name));
  const model = `s -> s : ${quoted[0]} / ${quoted.join(" | ")}\ns -> s : ${quoted[4]} / - | ${quoted[1]}\n`;
  const page = await open(context, model, "--max-options=32");
  await press(page, "Enter");
  const endings = await everyEnding(page);
  assert.equal(new Set(endings).size, 2 * names.length);
  for (const ending of endings) assert.equal(check(model + ending).status, "resolved");
  assert.ok((await page.locator("#question").innerText()).includes(names[1]));
  assert.equal(await page.locator("img, main script").count(), 0);
});

test("giving up keeps the steps answered, and back undoes it", async (context) => {
  const page = await open(context, TWO_STEPS);
  await press(page, "Enter", "d");
  assert.equal(await lines(page), "# Answers from the questionnaire\nskip a\n");
  await press(page, "b", "2");
  assert.equal(await heading(page), "How should the system respond to a at step 2?");
  assert.match(await page.locator("#choices").innerText(), /no response/);
  await press(page, "n", "Tab");
  await page.keyboard.type("beep 1");
  assert.deepEqual((await lines(page)).split("\n").slice(1), [
    "expect a/1",
    "# None of the responses was right: a/1 a/?",
    "# The expert adds: beep 1",
    "",
  ]);
  assert.equal(check(TWO_STEPS + (await lines(page))).count.value, "2");
  await page.getByRole("button", { name: "Back" }).click();
  await press(page, "b", "b");
  assert.equal(await heading(page), "How should the system behave?");
});

test("a reload keeps the answers, unless the file now asks something else", async (context) => {
  const page = await open(context, TWO_STEPS);
  await press(page, "Enter", "2");
  await page.reload();
  assert.equal(await heading(page), "How should the system respond to a at step 2?");
  await press(page, "n", "Tab");
  await page.keyboard.type("beep");
  await page.reload();
  assert.match(await lines(page), /^expect a\/1\n.*\n# The expert adds: beep$/m);

  nfsm(TWO_STEPS.replace("x", "y"), "plan", "-", "-o", PAGE);
  await page.reload();
  await press(page, "d");
  assert.equal(await lines(page), "# Answers from the questionnaire\nexpect a/1\nskip a a\n");
  nfsm(CARD, "plan", "-", "-o", PAGE);
  await page.reload();
  assert.equal(await heading(page), "How should the system behave?");
});

test("it works where the browser forbids storage", async (context) => {
  const page = await open(context, TWO_STEPS);
  await page.addInitScript(() =>
    Object.defineProperty(window, "sessionStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    }),
  );
  await page.reload();
  await press(page, "Enter", "2", "2");
  assert.match(await lines(page), /^expect a\/1 a\/-$/m);
});

test("a double click answers once, and Tab reaches the choices", async (context) => {
  const page = await open(context, TWO_STEPS);
  await press(page, "Enter");
  await page.locator("#choices button").last().dblclick();
  assert.match(await heading(page), /at step 2/);
  await press(page, "b", "Tab", "Tab", "Enter", "Tab", "Space");
  assert.match(await lines(page), /^expect a\/1 a\/x$/m);
});

test("a cut plan and an empty one claim nothing", async (context) => {
  const page = await open(context, CARD, "--depth=1");
  await press(page, "Enter");
  while (await page.locator("#question").isVisible()) await press(page, "1");
  assert.match(await heading(page), /all for now/);
  assert.equal(check(CARD + (await lines(page))).status, "open");
  assert.match(await heading(await open(context, "s -> s : a / 0")), /nothing to answer/);
});

test("it follows the colour scheme, and admits no other style or script", async (context) => {
  const page = await open(context, TWO_STEPS);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await background(), "rgb(21, 25, 31)");
  page.removeAllListeners("console");
  await assert.rejects(page.addStyleTag({ content: "body { color: red }" }), /Content Security/);
  await assert.rejects(page.addScriptTag({ content: "document.title = 1" }), /Trusted/);
});
