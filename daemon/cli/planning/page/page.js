// Shows an expert the prompts that nfsm has prepared. The moves made so far are the whole state, so
// going back is dropping the last one. Names only ever become text nodes.

/**
 * Inputs and outputs are indices into the tables of `Data`.
 * @typedef {{ written: string, shown: string, gloss?: string }} Spelling
 * @typedef {[input: number, output: number | null, repeat: number]} Row
 * @typedef {{ wording: string, line: number | null, state: string | null }} Stake
 * @typedef {"resolved" | "undecided" | "depth" | "size"} End
 * @typedef {[output: number, next: number | End]} Choice
 *
 * @typedef {object} Prompt
 * @property {Row[]} rows The last is the step that is asked, which has no output.
 * @property {number} seen How many steps the answer before has, if this one lengthens it.
 * @property {{ written: string, shown: string }} [given] The setting.
 * @property {number} stake
 * @property {Choice[]} choices
 *
 * @typedef {object} Data
 * @property {string} title
 * @property {Spelling[]} inputs
 * @property {Spelling[]} outputs
 * @property {Stake[]} stakes
 * @property {Prompt[]} prompts Each comes before those that it leads to.
 */

/**
 * @typedef {{ choice: number } | { stop: "unknown" | "none" }} Reply
 * @typedef {Reply & { prompt: string }} Move
 *
 * @typedef {object} Place Where the moves lead.
 * @property {string[]} answers The `expect` lines so far.
 * @property {number} at The prompt that is due, or else the last one.
 * @property {End | "unknown" | "none" | "empty"} [end]
 */

/** @type {Data} */
const data = JSON.parse(part("data").textContent ?? "");
const heights = measureHeights();
const note = /** @type {HTMLInputElement} */ (part("note"));
const lines = /** @type {HTMLTextAreaElement} */ (part("lines"));
const progress = /** @type {HTMLProgressElement} */ (part("progress"));

/** @type {Move[]} */
const moves = [];
let started = false;

const ANOTHER_ROUND = [
  "That is all for now. Thank you.",
  "Your answers narrow things down. There may be more questions once you have sent them back.",
];
const ENDINGS = {
  resolved: [
    "That settles it. Thank you.",
    "Your answers leave just one way for the system to behave.",
  ],
  undecided: ANOTHER_ROUND,
  depth: ANOTHER_ROUND,
  size: ANOTHER_ROUND,
  unknown: [
    "That is fine. Thank you.",
    "The next questions depend on this one, so the questionnaire stops here. Any answers so far are kept below.",
  ],
  none: [
    "You have found a gap. Thank you.",
    "The description does not allow the response that you have in mind, so it needs to be corrected first. Any answers so far are kept below.",
  ],
  empty: ["There is nothing to answer.", "This questionnaire has no questions."],
};

/**
 * @template T
 * @param {T | null | undefined} value
 * @returns {T}
 */
function present(value) {
  if (value === null || value === undefined) throw new Error("The questionnaire is damaged.");
  return value;
}

/** @param {string} id */
function part(id) {
  return present(document.getElementById(id));
}

/** @param {number} at */
function promptAt(at) {
  return present(data.prompts[at]);
}

/** For each prompt, the most prompts from there on. */
function measureHeights() {
  const found = data.prompts.map(() => 1);
  for (let at = found.length - 1; at >= 0; at--)
    for (const [, next] of promptAt(at).choices)
      if (typeof next === "number")
        found[at] = Math.max(present(found[at]), 1 + present(found[next]));
  return found;
}

/**
 * @param {Prompt} prompt
 * @param {(input: Spelling, output: Spelling | undefined) => string} spell
 */
function spellSteps({ rows }, spell) {
  return rows
    .flatMap(([input, output, repeat]) =>
      Array(repeat).fill(spell(present(data.inputs[input]), data.outputs[output ?? -1])),
    )
    .join(" ");
}

/**
 * @param {Prompt} prompt
 * @param {"written" | "shown"} form
 * @param {string} last The output of the step that is asked.
 */
function spellScenario(prompt, form, last) {
  const steps = spellSteps(prompt, (input, output) => `${input[form]}/${output?.[form] ?? last}`);
  return prompt.given ? `[${prompt.given[form]}] ${steps}` : steps;
}

/** @returns {Place} */
function replay() {
  /** @type {string[]} */
  const answers = [];
  if (data.prompts.length === 0) return { answers, at: 0, end: "empty" };
  let at = 0;
  for (const move of moves) {
    if ("stop" in move) return { answers, at, end: move.stop };
    const prompt = promptAt(at);
    const [output, next] = present(prompt.choices[move.choice]);
    if (prompt.seen > 0) answers.pop();
    const { written } = present(data.outputs[output]);
    answers.push(`expect ${spellScenario(prompt, "written", written)}`);
    if (typeof next !== "number") return { answers, at, end: next };
    at = next;
  }
  return { answers, at };
}

/** The prompt that is due, in a form to compare, or "" at an ending. */
function currentPrompt() {
  const { at, end } = replay();
  if (end) return "";
  const prompt = promptAt(at);
  const offered = prompt.choices.map(([output]) => data.outputs[output]?.written);
  return JSON.stringify([spellScenario(prompt, "written", "?"), offered]);
}

/** @param {Reply} reply */
function addMove(reply) {
  moves.push({ ...reply, prompt: currentPrompt() });
}

function remember() {
  try {
    sessionStorage.setItem(location.pathname, JSON.stringify({ moves, note: note.value }));
  } catch {
    // The browser forbids storage, so a reload starts afresh.
  }
}

/** @returns {{ moves: Move[], note: string } | null} */
function remembered() {
  try {
    return JSON.parse(sessionStorage.getItem(location.pathname) ?? "null");
  } catch {
    return null;
  }
}

/** The file may hold another plan by now, so a move counts only for the prompt that it answered. */
function resume() {
  const earlier = remembered();
  if (!earlier) return;
  for (const move of earlier.moves) {
    if (move.prompt !== currentPrompt()) break;
    moves.push(move);
  }
  started = moves.length > 0;
  note.value = moves.length === earlier.moves.length ? earlier.note : "";
}

/**
 * The opening comment keeps the first answer whole if the model lacks a final line end.
 * @param {Place} place
 */
function resultLines({ answers, at, end }) {
  const result = ["# Answers from the questionnaire", ...answers];
  const remark = note.value.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").trim();
  const addition = remark ? `# The expert adds: ${remark}` : "";
  if (end === "unknown")
    result.push(`skip ${spellSteps(promptAt(at), (input) => input.written)} ${addition}`.trimEnd());
  if (end === "none") {
    result.push(`# None of the responses was right: ${spellScenario(promptAt(at), "shown", "?")}`);
    if (addition) result.push(addition);
  }
  return [...result, ""];
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {Spelling | undefined} spelling */
function showName(spelling) {
  const { shown, gloss } = present(spelling);
  return gloss ? element("em", "", gloss) : element("bdi", "name", shown);
}

/**
 * @param {Choice} choice
 * @param {number} index
 */
function choiceButton([output], index) {
  const button = element("button", "", showName(data.outputs[output]));
  if (index < 9) {
    const key = element("kbd", "", String(index + 1));
    key.setAttribute("aria-hidden", "true");
    button.setAttribute("aria-keyshortcuts", String(index + 1));
    button.prepend(key);
  }
  onPress(button, () => addMove({ choice: index }));
  return button;
}

/** @param {Stake} stake */
function showStake({ wording, line, state }) {
  part("stake").hidden = line === null;
  part("wording").textContent = wording;
  part("line").textContent = line === null ? "" : `About line ${line} of ${data.title}`;
  if (state !== null)
    part("context").append(" Before this step it is in ", element("bdi", "name", state), ".");
}

/**
 * Returns the number of steps.
 * @param {Prompt} prompt
 */
function showSteps({ rows, seen }) {
  part("steps").replaceChildren();
  let steps = 0;
  for (const [input, output, repeat] of rows) {
    const first = steps + 1;
    steps += repeat;
    const row = element(
      "tr",
      steps <= seen ? "faint" : "",
      element("td", "", repeat > 1 ? `${first}–${steps}` : String(first)),
      element("td", "", showName(data.inputs[input]), repeat > 1 ? ` × ${repeat}` : ""),
      element("td", "", output === null ? "?" : showName(data.outputs[output])),
    );
    if (output === null) row.setAttribute("aria-current", "step");
    part("steps").append(row);
  }
  return steps;
}

/** @param {Prompt} prompt */
function showQuestion(prompt) {
  const steps = showSteps(prompt);
  part("input").replaceChildren(showName(data.inputs[present(prompt.rows.at(-1))[0]]));
  part("when").textContent = steps > 1 ? ` at step ${steps}` : " at the start";
  part("context").textContent =
    prompt.seen > 0 ? "The same scenario goes on." : "A new scenario: the system starts afresh.";
  if (prompt.given)
    part("context").append(" It is set up with ", element("bdi", "name", prompt.given.shown), ".");
  showStake(present(data.stakes[prompt.stake]));
  part("choices").replaceChildren(...prompt.choices.map(choiceButton));
}

/** @param {Place} place */
function showEnding(place) {
  const end = present(place.end);
  const [outcome = "", explanation = ""] = ENDINGS[end];
  part("outcome").textContent = outcome;
  part("explanation").textContent = explanation;
  part("remark").hidden = end !== "unknown" && end !== "none";
  part("invitation").textContent =
    end === "none" ? "What should happen instead? (optional)" : "Who might know? (optional)";
  part("result").hidden = moves.length === 0;
  part("copied").textContent = "";
  const result = resultLines(place);
  lines.value = result.join("\n");
  lines.rows = result.length;
}

/**
 * @param {Place} place
 * @param {boolean} asking
 */
function showProgress({ at, end }, asking) {
  const done = moves.filter((move) => "choice" in move).length;
  const left = !end || end === "unknown" || end === "none" ? present(heights[at]) : 0;
  const bound = left > 1 ? "at most " : "";
  part("position").textContent = asking ? `Question ${done + 1} of ${bound}${done + left}` : "";
  progress.value = left > 0 ? done / (done + left) : 1;
}

function render() {
  const place = replay();
  const screen = place.end ? "ending" : started ? "question" : "welcome";
  if (screen === "ending") showEnding(place);
  if (screen === "question") showQuestion(promptAt(place.at));
  showProgress(place, screen === "question");
  for (const section of document.querySelectorAll("section"))
    section.hidden = section.id !== screen;
  part("back").hidden = !started;
  present(part(screen).querySelector("h1")).focus();
}

/**
 * The second half of a double click would answer a question that has not been read.
 * @param {HTMLElement} button
 * @param {() => unknown} change
 */
function onPress(button, change) {
  button.addEventListener("click", (event) => {
    if (event.detail > 1) return;
    change();
    remember();
    render();
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.target === note)
    return;
  const buttons = [...document.querySelectorAll("button")].filter((button) => button.offsetParent);
  const wanted = buttons.find(
    (button) => button.getAttribute("aria-keyshortcuts")?.toUpperCase() === event.key.toUpperCase(),
  );
  if (!wanted) return;
  event.preventDefault();
  wanted.click();
}

async function copy() {
  lines.select();
  try {
    await navigator.clipboard.writeText(lines.value);
    part("copied").textContent = "Copied.";
  } catch {
    lines.focus();
    part("copied").textContent = "The lines are selected. Press Ctrl+C or ⌘C to copy them.";
  }
}

function save() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([lines.value], { type: "text/plain" }));
  link.download = "answers.txt";
  link.click();
}

document.title = `Questions about ${data.title}`;
part("title").textContent = document.title;
part("length").textContent = heights[0] === 1 ? "one question" : `at most ${heights[0]} questions`;
onPress(part("start"), () => (started = true));
onPress(part("unknown"), () => addMove({ stop: "unknown" }));
onPress(part("none"), () => addMove({ stop: "none" }));
onPress(part("back"), () => {
  started = moves.pop() !== undefined;
  note.value = "";
});
note.addEventListener("input", () => {
  remember();
  showEnding(replay());
});
part("copy").addEventListener("click", copy);
part("save").addEventListener("click", save);
document.addEventListener("keydown", onKey);
resume();
render();
