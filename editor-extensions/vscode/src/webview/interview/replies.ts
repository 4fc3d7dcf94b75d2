// A screen's replies as buttons: where each kind goes on the page, and which key presses it.
import type { Reply, Screen } from "../../common/protocol";
import { type Child, element } from "../dom";
import { type Act, keyed, output, title } from "./parts";

type Place = "choices" | "readings" | "escapes" | "footer";

/** A reply without a key takes the next one of its place. */
const KINDS: Record<Reply["kind"], { place: Place; key?: string }> = {
  output: { place: "choices" },
  repair: { place: "choices" },
  retract: { place: "choices" },
  dispute: { place: "choices" },
  confirm: { place: "choices" },
  finish: { place: "choices" },
  unskip: { place: "choices" },
  reading: { place: "readings" },
  skip: { place: "escapes", key: "?" },
  reject: { place: "escapes", key: "?" },
  none: { place: "escapes", key: "n" },
  back: { place: "escapes", key: "Backspace" },
  undo: { place: "footer", key: "u" },
};
const KEYS: Partial<Record<Place, string>> = { choices: "123456789", readings: "abcdefghijklm" };

function label(reply: Reply): Child[] {
  if (reply.kind !== "output" || reply.output === null) return [title(reply.title)];
  return [output(reply.output), reply.count && element("small", "", `leaves ${reply.count.text}`)];
}

function style({ kind }: Reply, place: Place): string {
  if (place !== "choices") return kind;
  return kind === "output" || kind === "confirm" ? "choice primary" : "choice";
}

export function replyButtons({ replies }: Screen, place: Place, act: Act): HTMLElement[] {
  return [...replies.entries()]
    .filter(([, reply]) => KINDS[reply.kind].place === place)
    .map(([index, reply], position) =>
      keyed(
        KINDS[reply.kind].key ?? KEYS[place]?.[position],
        style(reply, place),
        () => act({ kind: "reply", index }),
        ...label(reply),
      ),
    );
}
