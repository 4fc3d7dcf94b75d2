// The small parts of the page.
import type { Action, RoundAction } from "../../common/interview";
import { type Child, button, element } from "../dom";

export type Send = (action: Action) => void;
export type Act = (action: RoundAction) => void;

/** A button that one key presses too. `key` is as in KeyboardEvent. */
export function keyed(
  key: string | undefined,
  className: string,
  onPress: () => void,
  ...children: Child[]
): HTMLElement {
  const made = button(
    className,
    onPress,
    key && element("kbd", "", key === "Backspace" ? "⌫" : key),
    ...children,
  );
  if (key) made.setAttribute("aria-keyshortcuts", key);
  return made;
}

/** Stays on one line if it can, and else breaks after an underscore. */
function breakable(part: string): HTMLElement {
  const words = part.split(/(?<=_)(?!_)/);
  return element(
    "span",
    "part",
    ...words.flatMap((word, index) => [index > 0 && element("wbr", ""), word]),
  );
}

/** A name from the model, with any character that would not show spelled out. It breaks at `__` or `+` first. */
export function name(text: string): HTMLElement {
  const visible = /^\s|\s$|[\p{Cc}\p{Bidi_Control}]/u.test(text)
    ? JSON.stringify(text).replace(
        /[\p{Cc}\p{Bidi_Control}]/gu,
        (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
      )
    : text;
  return element("bdi", "name", ...visible.split(/(?<=__|\+)(?![_+])/).map(breakable));
}

export function output(text: string): HTMLElement {
  if (text === "(never)") return element("i", "", "this cannot happen");
  return text === "-" ? element("i", "", "no output") : name(text);
}

/** One of the daemon's titles, which put code between backticks. A quoted name may hold one too. */
export function title(text: string): HTMLElement {
  const pieces = text.split(/`((?:"(?:[^"\\]|\\.)*"|[^`"])*)`/);
  return element(
    "span",
    "",
    ...pieces.map((piece, index) => (index % 2 ? element("code", "", piece) : piece)),
  );
}

export function row(...children: Child[]): HTMLElement {
  return element("div", "row", ...children);
}
