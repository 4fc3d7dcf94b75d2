// The interview's page. It draws what the host sends, and keeps nothing of its own.
import type { View } from "../../common/interview";
import { element } from "../dom";
import { footer, header, notice, scope } from "./frame";
import type { Act, Send } from "./parts";
import { screen } from "./screen";

const host = acquireVsCodeApi();
const send: Send = (action) => host.postMessage(action);
const page = element("main", "");
const announcer = element("div", "announcer");
let view: View = { file: "", unsaved: false, round: undefined, stale: true, notice: undefined };

const act: Act = (action) => {
  if (!view.round || view.stale) return;
  send({ ...action, id: view.round.id });
  show({ ...view, stale: true });
};

function draw(): void {
  const { round, stale } = view;
  page.setAttribute("aria-busy", String(stale));
  if (!round) {
    page.replaceChildren(notice(view, send));
    return;
  }
  const form = element(
    "fieldset",
    "",
    scope(round, act),
    screen(round.result, act, send),
    footer(view, round, act, send),
  );
  form.disabled = stale;
  page.dataset.round = String(round.id);
  page.replaceChildren(
    header(view.file, round),
    form,
    element("p", "waiting", "Choosing the next question…"),
  );
}

function show(next: View): void {
  const fresh = next.round?.id !== view.round?.id;
  // Redrawing for nothing would lose the focus, and a click that is under way.
  const same = !fresh && next.round && next.stale === view.stale && next.unsaved === view.unsaved;
  view = next;
  if (same) return;
  draw();
  if (!fresh) return;
  window.scrollTo(0, 0);
  announcer.textContent = page.querySelector<HTMLElement>(".screen")?.innerText ?? "";
}

function onKey(event: KeyboardEvent): void {
  if (
    event.target instanceof HTMLInputElement ||
    event.repeat ||
    event.metaKey ||
    ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"))
  )
    return;
  const buttons = [...page.querySelectorAll<HTMLButtonElement>("button:enabled")];
  const stride = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  const pressed = buttons.find(
    (button) => button.getAttribute("aria-keyshortcuts")?.toLowerCase() === event.key.toLowerCase(),
  );
  if (stride) {
    const focused = buttons.findIndex((button) => button === document.activeElement);
    const first = buttons.find((button) => button.matches(".choice")) ?? buttons[0];
    (focused < 0 ? first : buttons.at((focused + stride) % buttons.length))?.focus();
  }
  pressed?.click();
  if (stride ?? pressed) event.preventDefault();
}

// The second half of a double click would land on a question that the expert has not read.
function dropDoubleClick(event: MouseEvent): void {
  if (event.detail > 1) event.stopPropagation();
}

announcer.setAttribute("role", "status");
document.body.append(page, announcer);
window.addEventListener("message", (event: MessageEvent<View>) => show(event.data));
window.addEventListener("keydown", onKey);
window.addEventListener("click", dropDoubleClick, { capture: true });
draw();
send({ kind: "ready" });
