// Dresses a layout in the standings and paths of a graph. The same layout can be dressed again.
import type { Arrow, Box, Graph, Row, Transition } from "../../common/diagram";
import type { Range } from "../../common/protocol";
import { shape } from "./svg";

const LETTER_WIDTH = 0.6;

/** Something to point at: a box, an arrow or a row. */
export interface Item {
  box?: Box;
  transitions: Transition[];
  /** The elements to set off from the rest. */
  related: Element[];
}

/** Where a click leads: to what is still open, if anything is. */
export function placeOf(item: Item): Range | undefined {
  const written = item.transitions.filter(({ range }) => range);
  const open = written.find(({ standing }) => standing === "uncertain");
  return item.box?.range ?? (open ?? written[0])?.range ?? undefined;
}

/** Tells the style sheet how large a state's name may grow, and how far it is from the box's middle. */
function measureTitles(groups: Element[]): void {
  const boxes = groups.map((group) => group.querySelector("path")?.getBBox());
  groups.forEach((group, index) => {
    const [box, title] = [boxes[index], group.querySelector("text")];
    if (!box || !title) return;
    const letters = title.textContent?.length ?? 1;
    title.style.setProperty(
      "--room",
      `${Math.min(box.width / (LETTER_WIDTH * (letters + 1)), box.height)}px`,
    );
    title.style.setProperty(
      "--drop",
      `${box.y + box.height / 2 - Number(title.getAttribute("y"))}px`,
    );
  });
}

export class Picture {
  private readonly items = new Map<Element, Item>();
  private readonly boxes: Box[];
  private readonly groups: Map<string, Element>;
  private readonly transitions: Map<number, Transition>;
  private readonly taken: Set<number>;

  constructor(
    root: Element,
    readonly graph: Graph,
  ) {
    this.boxes = [...graph.states, ...(graph.groups ?? [])];
    this.groups = new Map([...root.querySelectorAll("g")].map((group) => [group.id, group]));
    this.transitions = new Map(
      [...graph.transitions, ...graph.initials].map((each) => [each.id, each]),
    );
    this.taken = new Set(graph.paths ? [...graph.paths.initials, ...graph.paths.steps.flat()] : []);
    for (const state of graph.states) this.dressBox(state, "State");
    for (const group of graph.groups ?? []) this.dressBox(group, "Group");
    for (const arrow of graph.drawing.arrows) this.dressArrow(arrow);
  }

  /** For a layout just put on the page. The Tab key comes to each box before its arrows. */
  prepare(): void {
    measureTitles(this.find(...this.boxes.map((box) => box.id)));
    for (const id of ["start", ...this.boxes.map((box) => box.id)]) {
      const leaving = this.graph.drawing.arrows.filter(({ source }) => source === id);
      for (const group of this.find(id, ...leaving.map((arrow) => arrow.id)))
        group.parentNode?.append(group);
    }
    for (const group of this.groups.values()) {
      const line =
        group.matches(".edge:not(:has(.aim))") && group.querySelector("path")?.getAttribute("d");
      if (line) group.prepend(shape("path", { class: "aim", d: line }));
    }
  }

  itemAt(target: EventTarget | null): Item | undefined {
    if (!(target instanceof Element)) return undefined;
    return this.items.get(target) ?? this.itemAt(target.parentElement);
  }

  private find(...ids: string[]): Element[] {
    return ids.flatMap((id) => this.groups.get(id) ?? []);
  }

  /** The ids of the box and of all that lies in it. */
  private within({ id }: Box): string[] {
    return [
      id,
      ...this.boxes.filter(({ group }) => group === id).flatMap((box) => this.within(box)),
    ];
  }

  private lookUp(ids: number[]): Transition[] {
    return ids.flatMap((id) => this.transitions.get(id) ?? []);
  }

  private isTaken(ids: number[]): boolean {
    return ids.some((id) => this.taken.has(id));
  }

  private offer(element: Element, item: Item, label: string): void {
    this.items.set(element, item);
    element.setAttribute("tabindex", "0");
    element.setAttribute("role", "link");
    element.setAttribute("aria-label", label);
  }

  private dressBox(box: Box, kind: string): void {
    const group = this.groups.get(box.id);
    const title = group?.querySelector("text");
    if (!group || !title) return;
    const { arrows } = this.graph.drawing;
    const leaving = arrows.filter(({ source }) => source === box.id);
    const entering = arrows.filter(({ target }) => target === box.id);
    const item = {
      box,
      transitions: this.lookUp(
        leaving.flatMap((arrow) => arrow.transitions).sort((left, right) => left - right),
      ),
      related: this.find(...this.within(box), ...leaving.flatMap(({ id, target }) => [id, target])),
    };
    group.classList.toggle("taken", this.isTaken(entering.flatMap((arrow) => arrow.transitions)));
    title.classList.add("title");
    for (const part of this.find(box.id, box.frame ?? box.id)) this.items.set(part, item);
    this.offer(title, item, `${kind} ${box.name}`);
  }

  private dressArrow(arrow: Arrow): void {
    const group = this.groups.get(arrow.id);
    if (!group) return;
    const related = this.find(arrow.id, arrow.source, arrow.target);
    if (arrow.source !== arrow.target) {
      group.setAttribute("class", `edge ${arrow.standing}`);
      group.classList.toggle("taken", this.isTaken(arrow.transitions));
      this.items.set(group, { transitions: this.lookUp(arrow.transitions), related });
    }
    group.querySelectorAll("text:not(.title)").forEach((text, index) => {
      const row = arrow.rows[index];
      if (row) this.dressRow(text, row, related);
    });
  }

  private dressRow(text: Element, row: Row, related: Element[]): void {
    const transitions = this.lookUp(row.transitions);
    text.textContent = row.text;
    text.setAttribute("class", `row ${row.standing}`);
    text.classList.toggle(
      "implied",
      transitions.every(({ implied }) => implied),
    );
    text.classList.toggle("taken", this.isTaken(row.transitions));
    this.offer(text, { transitions, related }, `${row.text}, ${row.standing}`);
  }
}
