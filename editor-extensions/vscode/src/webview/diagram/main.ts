// The diagram's page: its parts, and what the mouse, the keys and the host's messages do to them.
import type { FromDiagram, Graph, ToDiagram } from "../../common/diagram";
import type { Range } from "../../common/protocol";
import { button, element } from "../dom";
import { details } from "./details";
import { legend } from "./legend";
import { type Item, Picture, placeOf } from "./picture";
import { type Layout, readLayout, shape } from "./svg";
import { Viewport } from "./viewport";

const CONFLICT = "The answers are in conflict, so every alternative is drawn as uncertain.";
const KEYS =
  "Diagram. Arrow keys pan, plus and minus zoom, 0 fits. Tab and Page Down move on, Enter goes to the source.";

const host = acquireVsCodeApi();
const sheet = shape("g", { class: "sheet" });
const frame = element("div", "frame", shape("svg", {}, sheet));
const notice = element("div", "notice");
const card = element("div", "card");
const keys = element("div", "legend");
const viewport = new Viewport(frame, sheet);

let layouts: Layout[] = [];
/** Which of the layouts is on show. Edits keep it, so that the picture does not turn. */
let chosen: number | undefined;
let picture: Picture | undefined;
/** The item whose card stays open, so that its lines can be clicked. */
let pinned: Item | undefined;
/** Keys move the picture under a resting mouse, which must not then take the card from them. */
let keysLead = false;

function post(message: FromDiagram): void {
  host.postMessage(message);
}

function reveal(range: Range): void {
  post({ kind: "reveal", range });
}

function point(target: Item | undefined): void {
  const item = pinned ?? target;
  for (const each of sheet.querySelectorAll(".related")) each.classList.remove("related");
  for (const each of item?.related ?? []) each.classList.add("related");
  sheet.classList.toggle("pointing", item !== undefined);
  card.classList.toggle("pinned", pinned !== undefined);
  card.replaceChildren(...(item && picture ? details(item, picture.graph, reveal) : []));
}

/** Keeps the card in the half of the frame where it does not cover the item. */
function pointAt(target: EventTarget | null, y: number): void {
  if (pinned) return;
  card.classList.toggle("high", y > frame.clientHeight / 2);
  point(picture?.itemAt(target));
}

function activate(item: Item | undefined): void {
  const lines = new Set(item?.transitions.flatMap(({ range }) => range?.start.line ?? []));
  pinned = lines.size > 1 && !item?.box ? item : undefined;
  point(pinned);
  const place = item && placeOf(item);
  if (place) reveal(place);
}

function bestLayout(): number {
  const scales = layouts.map((layout) => viewport.fitScale(layout));
  return scales.indexOf(Math.max(...scales));
}

function draw(graph: Graph): void {
  keys.replaceChildren(...legend(graph));
  const layout = layouts[(chosen ??= bestLayout())];
  if (!layout) return;
  picture = new Picture(layout.root, graph);
  if (layout.root.parentNode !== sheet) {
    sheet.replaceChildren(layout.root);
    picture.prepare();
    viewport.resize(layout);
  }
  sheet.classList.toggle("asking", graph.paths !== null);
  // Between two questions there are no paths, and the view must not jump out and in again.
  if (graph.paths || graph.status !== "open")
    viewport.follow([...sheet.querySelectorAll(".node.taken path")]);
}

function fit(): void {
  chosen = undefined;
  if (picture) draw(picture.graph);
  viewport.fit();
}

function stepThroughStates(step: number): void {
  const titles = [...sheet.querySelectorAll<SVGElement>(".title")];
  const at = titles.findIndex((title) => title.parentNode === document.activeElement?.parentNode);
  titles.at(at < 0 ? Math.min(step, 0) : (at + step) % titles.length)?.focus();
}

const ACTIONS: Record<string, (() => void) | undefined> = {
  "+": () => viewport.zoom(1),
  "=": () => viewport.zoom(1),
  "-": () => viewport.zoom(-1),
  "0": fit,
  ArrowLeft: () => viewport.pan(-1, 0),
  ArrowRight: () => viewport.pan(1, 0),
  ArrowUp: () => viewport.pan(0, -1),
  ArrowDown: () => viewport.pan(0, 1),
  PageDown: () => stepThroughStates(1),
  PageUp: () => stepThroughStates(-1),
  Enter: () => activate(picture?.itemAt(document.activeElement)),
  Escape: () => activate(undefined),
};

function receive(message: ToDiagram): void {
  sheet.classList.toggle("stale", message.kind === "notice");
  if (message.kind === "notice") {
    notice.textContent = message.text;
  } else if (message.kind === "clear") {
    [layouts, chosen, picture] = [[], undefined, undefined];
    for (const part of [sheet, notice, keys]) part.replaceChildren();
    activate(undefined);
    viewport.fit();
  } else {
    notice.textContent = message.graph.status === "conflict" ? CONFLICT : "";
    if (message.layouts) layouts = message.layouts.map(readLayout);
    else if (JSON.stringify(message.graph) === JSON.stringify(picture?.graph)) return;
    draw(message.graph);
    activate(undefined);
  }
}

function tool(text: string, hint: string, action: () => void): HTMLElement {
  const made = button("", action, text);
  made.title = made.ariaLabel = hint;
  return made;
}

frame.tabIndex = 0;
frame.role = "application";
frame.ariaLabel = KEYS;
notice.role = "status";
frame.addEventListener("pointerover", (event) => {
  if (!keysLead) pointAt(event.target, event.clientY);
});
frame.addEventListener("pointermove", (event) => {
  if (keysLead) pointAt(event.target, event.clientY);
  keysLead = false;
});
frame.addEventListener("pointerleave", () => pointAt(null, 0));
frame.addEventListener("click", (event) => activate(picture?.itemAt(event.target)));
frame.addEventListener("focusout", () => pointAt(null, 0));
frame.addEventListener("focusin", ({ target }) => {
  if (!(target instanceof SVGElement) || !target.matches(":focus-visible")) return;
  pinned = undefined;
  viewport.show(target);
  pointAt(target, target.getBoundingClientRect().top);
});
document.addEventListener("keydown", (event) => {
  keysLead = true;
  const action = ACTIONS[event.key];
  const pressesButton = event.key === "Enter" && event.target instanceof HTMLButtonElement;
  if (!action || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
window.addEventListener("message", (event: MessageEvent<ToDiagram>) => receive(event.data));

const tools = element(
  "div",
  "tools",
  tool("−", "Zoom out (-)", () => viewport.zoom(-1)),
  tool("+", "Zoom in (+)", () => viewport.zoom(1)),
  tool("Fit", "Fit (0)", fit),
);
document.body.append(element("main", "", frame, notice, card), element("footer", "", keys, tools));
post({ kind: "ready" });
