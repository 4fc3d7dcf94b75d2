// What surrounds the daemon's screen: the progress, the footer, and what stands in for a screen.
import type { Round, View } from "../../common/interview";
import { verdictText } from "../../common/wording";
import { type Child, button, element } from "../dom";
import { type Act, type Send, keyed, row, title } from "./parts";
import { replyButtons } from "./replies";

export function header(file: string, { result }: Round): HTMLElement {
  const top = element(
    "div",
    "spread",
    element("h1", "", verdictText(result)),
    element("span", "file quiet", file),
  );
  const { progress } = result.screen;
  if (!progress) return element("header", "", top);
  const bar = element("progress", "");
  bar.value = progress.total > 0 ? progress.settled / progress.total : 0;
  bar.setAttribute("aria-label", "Doubts settled");
  return element("header", "", top, bar, element("div", "quiet", progress.text));
}

export function scope({ narrowed, result }: Round, act: Act): Child {
  return (
    narrowed &&
    result.status === "open" &&
    element(
      "div",
      "scope",
      "Only about the line that you picked",
      keyed("w", "", () => act({ kind: "widen" }), "Whole model"),
    )
  );
}

// An answer from another day is retracted rather than undone.
function retraction({ result: { latest } }: Round, act: Act): Child {
  if (!latest) return null;
  const retract = keyed("r", "", () => act({ kind: "retract" }), "Retract the last answer");
  retract.title = latest.title;
  return retract;
}

export function footer({ unsaved }: View, round: Round, act: Act, send: Send): HTMLElement {
  const { status, screen } = round.result;
  const [undo] = replyButtons(screen, "footer", act);
  return element(
    "footer",
    "row",
    undo ?? retraction(round, act),
    unsaved && keyed("s", "", () => send({ kind: "save" }), "Save"),
    status === "resolved" &&
      screen.rows.length === 0 &&
      button("", () => send({ kind: "report" }), "Write a report"),
  );
}

export function notice({ notice }: View, send: Send): HTMLElement {
  return element(
    "section",
    "notice",
    element("p", "", title(notice?.text ?? "Choosing a question…")),
    notice?.retry && row(button("primary", () => send({ kind: "retry" }), "Try again")),
  );
}
