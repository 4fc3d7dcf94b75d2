// Walks an expert through a plan. The moves made so far are the whole state, so going back is
// dropping the last one. Names only ever become text nodes.

/**
 * @typedef {{ outputs: string[], node: number }} Option
 * @typedef {{ inputs: string[], options: Option[] }} Question
 * @typedef {{ end: "resolved" | "undecided" | "depth" | "size" }} Leaf
 * @typedef {{ name: string, written: string, shown: string }} Spelling
 * @typedef {{ inputs: string[], outputs: string[], guard?: string | undefined }} Answer
 * @typedef {{ output: string } | { stop: "unknown" | "none" }} Reply
 * @typedef {Reply & { prompt: string }} Move
 *
 * @typedef {object} Place Where the moves lead.
 * @property {Answer[]} answers One for each question that is finished.
 * @property {number} node
 * @property {Option[]} options Those that still fit. There are none at a leaf.
 * @property {number[]} chosen The steps of this question at which the expert chose.
 * @property {"unknown" | "none"} [stop]
 */

/**
 * @typedef {object} Data
 * @property {string} title
 * @property {Spelling[]} spellings
 * @property {Record<number, string>} guards The setting of each question that has one.
 * @property {string} [never] The output of a step that cannot happen.
 * @property {{ nodes: (Question | Leaf)[] }} plan
 */

/** @type {Data} */
const data = JSON.parse(part("data").textContent ?? "");
const { nodes } = data.plan;
const spellings = new Map(data.spellings.map((spelling) => [spelling.name, spelling]));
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
};
const NOTHING_TO_ASK = ["There is nothing to answer.", "This questionnaire has no questions."];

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

/** @param {number} node */
function questionAt(node) {
  const found = present(nodes[node]);
  return "end" in found ? { inputs: [], options: [] } : found;
}

/** For each node, the most questions from there on. Children come after their parents. */
function measureHeights() {
  const found = nodes.map(() => 0);
  for (let node = nodes.length - 1; node >= 0; node--)
    found[node] = Math.max(
      0,
      ...questionAt(node).options.map((option) => 1 + present(found[option.node])),
    );
  return found;
}

/**
 * The first step at which the options differ.
 * @param {Option[]} options
 */
function stepInDoubt(options) {
  return present(options[0]).outputs.findIndex((output, step) =>
    options.some((other) => other.outputs[step] !== output),
  );
}

/** @returns {Place} */
function replay() {
  /** @type {Place} */
  let place = { answers: [], node: 0, options: questionAt(0).options, chosen: [] };
  for (const move of moves) {
    if ("stop" in move) return { ...place, stop: move.stop };
    const step = stepInDoubt(place.options);
    place.options = place.options.filter((option) => option.outputs[step] === move.output);
    place.chosen.push(step);
    if (place.options.length > 1) continue;
    const { outputs, node } = present(place.options[0]);
    const length = outputs.findIndex((output) => output === data.never) + 1 || outputs.length;
    const inputs = questionAt(place.node).inputs.slice(0, length);
    const answers = [...place.answers, { inputs, outputs, guard: data.guards[place.node] }];
    place = { answers, node, options: questionAt(node).options, chosen: [] };
  }
  return place;
}

/**
 * What is being asked: the inputs up to the step in doubt, and the outputs before it.
 * @param {Place} place
 */
function promptAt({ node, options }) {
  const step = stepInDoubt(options);
  return {
    guard: data.guards[node],
    inputs: questionAt(node).inputs.slice(0, step + 1),
    outputs: present(options[0]).outputs.slice(0, step),
    choices: [...new Set(options.map((option) => present(option.outputs[step])))],
  };
}

/** The prompt that is due, in a form to compare, or "" at an ending. */
function currentPrompt() {
  const place = replay();
  return hasEnded(place) ? "" : JSON.stringify(promptAt(place));
}

/** @param {Place} place */
function hasEnded({ stop, options }) {
  return stop !== undefined || options.length === 0;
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
 * @param {Answer} answer
 * @param {"written" | "shown"} form
 */
function spellSteps({ inputs, outputs, guard }, form) {
  /** @param {string | undefined} name */
  const spell = (name) => (name === undefined ? "?" : present(spellings.get(name))[form]);
  const steps = inputs.map((input, step) => `${spell(input)}/${spell(outputs[step])}`).join(" ");
  return guard ? `[${guard}] ${steps}` : steps;
}

/**
 * The opening comment keeps the first answer whole if the model lacks a final line end.
 * @param {Place} place
 */
function resultLines(place) {
  const answers = [...place.answers];
  const remarks = [];
  if (place.stop) {
    const prompt = promptAt(place);
    const said = (place.chosen.at(-1) ?? -1) + 1;
    if (said > 0) answers.push({ ...prompt, inputs: prompt.inputs.slice(0, said) });
    const reason = place.stop === "none" ? "None of the responses was right" : "Not known";
    remarks.push(`# ${reason}: ${spellSteps(prompt, "shown")}`);
    const remark = note.value.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ").trim();
    if (remark) remarks.push(`# The expert adds: ${remark}`);
  }
  const expected = answers.map((answer) => `expect ${spellSteps(answer, "written")}`);
  return ["# Answers from the questionnaire", ...expected, ...remarks, ""];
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

/** @param {string} name */
function showName(name) {
  return element("bdi", "name", present(spellings.get(name)).shown);
}

/** @param {string} name */
function showOutput(name) {
  if (name === data.never) return element("em", "", "this cannot happen");
  return name === "-" ? element("em", "", "no response") : showName(name);
}

/**
 * @param {string} output
 * @param {number} index
 */
function choiceButton(output, index) {
  const button = element("button", "", showOutput(output));
  if (index < 9) {
    const key = element("kbd", "", String(index + 1));
    key.setAttribute("aria-hidden", "true");
    button.setAttribute("aria-keyshortcuts", String(index + 1));
    button.prepend(key);
  }
  onPress(button, () => addMove({ output }));
  return button;
}

/** @param {Place} place */
function showQuestion(place) {
  const { inputs, outputs, choices, guard } = promptAt(place);
  part("input").replaceChildren(showName(present(inputs.at(-1))));
  part("when").textContent = outputs.length > 0 ? ` at step ${inputs.length}` : " at the start";
  part("context").textContent =
    place.chosen.length > 0
      ? "The same scenario goes on."
      : "A new scenario: the system starts afresh.";
  if (guard) part("context").append(" It is set up with ", element("bdi", "name", guard), ".");
  part("steps").replaceChildren();
  for (const [step, input] of inputs.entries()) {
    const output = outputs[step];
    const response = element("td", "", output === undefined ? "?" : showOutput(output));
    if (place.chosen.includes(step)) response.append(element("small", "faint", " (your answer)"));
    const row = element(
      "tr",
      "",
      element("td", "", String(step + 1)),
      element("td", "", showName(input)),
      response,
    );
    if (output === undefined) row.setAttribute("aria-current", "step");
    part("steps").append(row);
  }
  part("choices").replaceChildren(...choices.map(choiceButton));
}

/** @param {Place} place */
function showEnding(place) {
  const end = place.stop ?? /** @type {Leaf} */ (nodes[place.node]).end;
  const [outcome = "", explanation = ""] = moves.length > 0 ? ENDINGS[end] : NOTHING_TO_ASK;
  part("outcome").textContent = outcome;
  part("explanation").textContent = explanation;
  part("remark").hidden = !place.stop;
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
function showProgress({ answers, node }, asking) {
  const most = answers.length + present(heights[node]);
  const bound = most > answers.length + 1 ? "at most " : "";
  part("position").textContent = asking ? `Scenario ${answers.length + 1} of ${bound}${most}` : "";
  progress.value = most > 0 ? answers.length / most : 1;
}

function render() {
  const place = replay();
  const screen = hasEnded(place) ? "ending" : started ? "question" : "welcome";
  if (screen === "ending") showEnding(place);
  if (screen === "question") showQuestion(place);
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
part("length").textContent = heights[0] === 1 ? "one scenario" : `at most ${heights[0]} scenarios`;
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
