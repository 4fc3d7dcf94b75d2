// A question: the table of its steps, the ways of not answering, and the list of whole responses.
import type { Choice, Inquiry, Prompt, Question } from "../../common/protocol";
import { type Child, button, element } from "../dom";
import { type Act, digit, keyed, name, output, row } from "./parts";

// The letters after these are other keys.
const RESPONSE_KEYS = "abcdefghijklm";

/** How far the expert has come. Nothing of it is recorded yet. */
export interface Place {
  /** The prompts that were answered on the way, then the one that is asked. */
  path: number[];
  /** The step whose output is none of those shown: the one that is asked, or a certain one before it. */
  correcting?: number;
}

export class QuestionView {
  private readonly prompts: Prompt[];

  constructor(
    private readonly inquiry: Inquiry,
    private readonly question: Question,
    private readonly prompt: Prompt,
    private readonly place: Place,
    private readonly move: (place: Place) => void,
    private readonly act: Act,
  ) {
    this.prompts = place.path.flatMap((index) => inquiry.prompts[index] ?? []);
  }

  render(): Child[] {
    const correcting = this.place.correcting !== undefined;
    const heading = correcting
      ? "Then which output is it?"
      : "From the start, what should the system output?";
    return [
      element("h2", "", heading),
      this.setting(),
      this.steps(),
      this.escapes(),
      !correcting && this.responses(),
    ];
  }

  private setting(): Child {
    const values = Object.entries(this.question.given ?? {}).flatMap(([option, value], index) => [
      index > 0 && ", ",
      name(option),
      " = ",
      name(value),
    ]);
    return values.length > 0 && element("p", "given", "Assuming ", ...values);
  }

  /** Records the outputs of the question's first steps. */
  private record(outputs: (string | null)[]): void {
    const { inputs, given } = this.question;
    const answers = [{ inputs: inputs.slice(0, outputs.length), outputs, given }];
    this.act({ kind: "record", answers });
  }

  private recordOption(index: number): void {
    const option = this.question.options[index];
    if (option) this.record(option.outputs);
  }

  private choose(choice: Choice): void {
    if ("option" in choice) this.recordOption(choice.option);
    else this.move({ path: [...this.place.path, choice.prompt] });
  }

  private choices(): HTMLElement[] {
    return this.prompt.choices.map((choice, index) =>
      keyed(
        digit(index),
        "choice primary",
        () => this.choose(choice),
        output(choice.output),
        element("small", "", `leaves ${choice.count.text}`),
      ),
    );
  }

  private corrections(step: number): HTMLElement[] {
    const offered = new Set(
      step === this.prompt.step
        ? this.prompt.choices.map((choice) => choice.output)
        : [this.prompt.outputs[step]],
    );
    return this.inquiry.outputs
      .filter((other) => !offered.has(other))
      .map((other, index) =>
        keyed(
          digit(index),
          "choice primary",
          () => this.record([...this.prompt.outputs.slice(0, step), other]),
          output(other),
        ),
      );
  }

  private step(step: number): { className: string; content: Child[] } {
    const known = this.prompt.outputs[step];
    const { path, correcting } = this.place;
    if (step === correcting)
      return { className: "asked", content: [row(...this.corrections(step))] };
    if (correcting !== undefined && step > correcting) return { className: "later", content: [] };
    if (step === this.prompt.step) return { className: "asked", content: [row(...this.choices())] };
    if (typeof known !== "string") return { className: "later", content: ["?"] };
    if (this.prompts.some((earlier) => earlier.step === step)) {
      return { className: "chosen", content: [output(known), element("small", "", "your choice")] };
    }
    // Every candidate can be wrong in the same way, and only the expert would know.
    const doubt =
      step < this.prompt.step &&
      button("doubt", () => this.move({ path, correcting: step }), "wrong?");
    return {
      className: "certain",
      content: [output(known), element("small", "", "certain"), doubt],
    };
  }

  private steps(): HTMLElement {
    const body = element("tbody", "");
    this.question.inputs.forEach((input, step) => {
      const { className, content } = this.step(step);
      const line = element(
        "tr",
        className,
        element("td", "number", String(step + 1)),
        element("td", "input", name(input)),
        element("td", "output", ...content),
      );
      if (className === "asked") line.setAttribute("aria-current", "step");
      body.append(line);
    });
    const head = element(
      "tr",
      "",
      ...["", "Input", "Output"].map((label) => element("th", "", label)),
    );
    return element("table", "steps", element("thead", "", head), body);
  }

  private escapes(): HTMLElement {
    const { path, correcting } = this.place;
    const back = (place: Place): HTMLElement =>
      keyed("Backspace", "", () => this.move(place), "Back");
    if (correcting !== undefined) {
      return element(
        "div",
        "escapes",
        row(
          correcting === this.prompt.step &&
            keyed(
              "?",
              "",
              () => this.act({ kind: "record", answers: this.prompt.none }),
              "I can't say",
            ),
          back({ path }),
        ),
        element(
          "p",
          "quiet",
          "No candidate gives these, so nfsm will look for a repair. For a new name, write an ",
          element("code", "", "expect"),
          " line.",
        ),
      );
    }
    return element(
      "div",
      "escapes",
      row(
        keyed("?", "", () => this.act({ kind: "record", ...this.prompt.unknown }), "I don't know"),
        keyed("n", "", () => this.move({ path, correcting: this.prompt.step }), "None of these"),
        path.length > 1 && back({ path: path.slice(0, -1) }),
      ),
    );
  }

  // With one step in doubt, this would only repeat its choices.
  private responses(): Child {
    const [first, second] = this.inquiry.prompts;
    if (!first || !second) return null;
    const doubted = first.outputs.flatMap((known, step) => (known === null ? [step] : []));
    const head = element(
      "tr",
      "",
      element("th", ""),
      ...doubted.map((step) =>
        element(
          "th",
          "",
          element("small", "", `${step + 1}. `),
          name(this.question.inputs[step] ?? ""),
        ),
      ),
      element("th", "number", "Leaves"),
    );
    const lines = this.question.options.flatMap(({ outputs, count }, index) => {
      if (this.prompt.outputs.some((known, step) => known !== null && known !== outputs[step]))
        return [];
      const pick = keyed(
        RESPONSE_KEYS[index],
        "pick",
        () => undefined,
        index >= RESPONSE_KEYS.length && element("kbd", "", "↵"),
      );
      pick.setAttribute("aria-label", `Answer ${outputs.join(", ")}`);
      const line = element(
        "tr",
        "response",
        element("td", "", pick),
        ...doubted.map((step) => element("td", "", output(outputs[step] ?? ""))),
        element("td", "number", count.text),
      );
      line.addEventListener("click", () => this.recordOption(index));
      return [line];
    });
    return element(
      "section",
      "",
      element("h2", "", "Or pick a whole response"),
      element(
        "div",
        "scroller",
        element("table", "responses", element("thead", "", head), element("tbody", "", ...lines)),
      ),
    );
  }
}
