// The daemon's screen: why it asks, the scenario, the question and the replies.
import type { InterviewResult, Row, Screen } from "../../common/protocol";
import { type Child, button, element } from "../dom";
import { type Act, type Send, name, output, row, title } from "./parts";
import { replyButtons } from "./replies";

function reason({ stake }: Screen, send: Send): Child {
  if (!stake) return null;
  const link = button("link", () => send({ kind: "reveal" }), `line ${stake.range.start.line + 1}`);
  return element("p", "stake", stake.wording ? `${stake.wording} ` : "About ", link);
}

function setting({ given }: Screen): Child {
  const values = Object.entries(given ?? {}).flatMap(([option, value], index) => [
    index > 0 && ", ",
    name(option),
    " = ",
    name(value),
  ]);
  return values.length > 0 && element("p", "given", "Assuming ", ...values);
}

function steps(shown: Row, state: string | null | undefined): HTMLElement {
  const { step, repeat } = shown;
  const times = repeat > 1 && element("span", "repeat", ` × ${repeat}`);
  const question = ["?", state && element("small", "state", " in state ", name(state))];
  const line = element(
    "tr",
    shown.output === null ? "asked" : shown.new ? "new" : "seen",
    element("td", "number", repeat > 1 ? `${step + 1}–${step + repeat}` : String(step + 1)),
    element("td", "input", element("span", "", name(shown.input), times)),
    element("td", "output", ...(shown.output === null ? question : [output(shown.output)])),
  );
  if (shown.output === null) line.setAttribute("aria-current", "step");
  return line;
}

function scenario({ rows, stake }: Screen): Child {
  if (rows.length === 0) return null;
  const head = element(
    "tr",
    "",
    ...["", "Input", "Output"].map((label) => element("th", "", label)),
  );
  const body = element("tbody", "", ...rows.map((each) => steps(each, stake?.state)));
  return element("div", "scenario", element("table", "steps", element("thead", "", head), body));
}

function otherOutput(act: Act): HTMLElement {
  const field = element("input", "");
  field.placeholder = field.ariaLabel = "Or type another output, and press Enter";
  field.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && field.value.trim())
      act({ kind: "name", output: field.value.trim() });
  });
  return field;
}

function remedy({ status }: InterviewResult, send: Send): Child {
  if (status === "invalid")
    return button("primary", () => send({ kind: "problems" }), "Show the errors");
  return (
    status === "undecided" && button("primary", () => send({ kind: "budget" }), "Open the setting")
  );
}

export function screen(result: InterviewResult, act: Act, send: Send): HTMLElement {
  const shown = result.screen;
  const readings = replyButtons(shown, "readings", act);
  const escapes = replyButtons(shown, "escapes", act);
  return element(
    "section",
    `screen ${shown.kind} ${shown.rows.length > 0 ? "" : `outcome ${result.status}`}`,
    shown.note && element("p", "note", title(shown.note)),
    element("h2", "", shown.heading),
    reason(shown, send),
    setting(shown),
    scenario(shown),
    element("p", "message", title(shown.message)),
    element("div", "choices", ...replyButtons(shown, "choices", act)),
    shown.kind === "correction" && otherOutput(act),
    readings.length > 0 && row(...readings),
    escapes.length > 0 && row(...escapes),
    remedy(result, send),
  );
}
