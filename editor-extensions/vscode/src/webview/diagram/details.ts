// The card that spells out what a state, an arrow or a row stands for.
import type { Graph, Transition } from "../../common/diagram";
import type { Range } from "../../common/protocol";
import { type Child, button, element } from "../dom";
import { name } from "../interview/parts";
import type { Item } from "./picture";

const MOST_LISTED = 200;

function spelled({ source, input = "", guard, output = "", effect, target }: Transition): Child[] {
  if (source === undefined) return ["initial ", name(target)];
  const step = [name(input), guard && ` ${guard}`, " / ", name(output), effect];
  return [name(source), " → ", name(target), " : ", ...step];
}

function remarks(transition: Transition, { paths }: Graph): string {
  const words: string[] = [];
  if (transition.standing === "ruled-out") words.push("ruled out");
  if (transition.standing === "uncertain") words.push(transition.share?.text ?? "uncertain");
  const steps =
    paths?.steps.flatMap((ids, index) => (ids.includes(transition.id) ? index + 1 : [])) ?? [];
  if (steps.length > 0) words.push(`step ${steps.join(", ")}`);
  words.push(transition.range ? `line ${transition.range.start.line + 1}` : "implied");
  const others = transition.overlaps?.map(({ start }) => start.line + 1);
  if (others) words.push(`together with line ${others.join(", ")}`);
  return words.join(" · ");
}

export function details(item: Item, graph: Graph, reveal: (range: Range) => void): HTMLElement[] {
  const lines: HTMLElement[] = item.transitions.slice(0, MOST_LISTED).map((transition) => {
    const { range, standing } = transition;
    const parts = [
      element("span", `spelled ${standing}`, ...spelled(transition)),
      element("span", "quiet", remarks(transition, graph)),
    ];
    return range
      ? button("entry", () => reveal(range), ...parts)
      : element("div", "entry", ...parts);
  });
  const rest = item.transitions.length - lines.length;
  return rest > 0 ? [...lines, element("div", "entry quiet", `and ${rest} more`)] : lines;
}
