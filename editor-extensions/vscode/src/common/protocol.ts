// The daemon's shapes, as protocol/openrpc.json describes them.

export type Status = "invalid" | "conflict" | "open" | "resolved" | "undecided";

export interface Count {
  kind: "exact" | "estimate" | "atMost";
  value: string;
  text: string;
}

export interface StatusReport {
  uri: string;
  version: number;
  status: Status;
  count: Count | null;
  /** Null if the budget ran out. */
  confirmed: boolean | null;
}

/** A value for each option that matters. Only a model with options has one. */
export type Given = Record<string, string>;

export interface Answer {
  given?: Given;
  inputs: string[];
  outputs: (string | null)[];
  verdict?: "expect" | "reject";
}

export interface Question {
  given?: Given;
  inputs: string[];
  options: { outputs: string[]; count: Count }[];
}

export type Choice = { output: string; count: Count } & ({ prompt: number } | { option: number });

export interface Prompt {
  step: number;
  outputs: (string | null)[];
  choices: Choice[];
  unknown: { answers: Answer[]; avoid: string[] };
  none: Answer[];
}

/** An LSP WorkspaceEdit, which only the language client looks into. */
export interface Change {
  edit: object;
}

export interface Inquiry {
  status: Status;
  count: Count | null;
  progress: { bits: number; total: number; text: string } | null;
  question: Question | null;
  prompts: Prompt[];
  outputs: string[];
  reason: string | null;
  settled: Answer | null;
  latest: { title: string; retraction: Change } | null;
}

export interface Repair {
  message: string;
  answers: { title: string; retraction: Change | null }[];
  title: string | null;
  repair: Change | null;
}

export interface Exported {
  text: string;
  warning: string | null;
}
