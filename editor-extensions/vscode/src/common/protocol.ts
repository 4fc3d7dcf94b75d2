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

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

/** An LSP WorkspaceEdit, which only the language client looks into. */
export interface Change {
  edit: object;
}

/** `repeat` equal steps. The output of the step that is asked is null. */
export interface Row {
  step: number;
  repeat: number;
  input: string;
  output: string | null;
  new: boolean;
}

export interface Reply {
  kind:
    | "output"
    | "reading"
    | "skip"
    | "none"
    | "reject"
    | "back"
    | "undo"
    | "repair"
    | "retract"
    | "dispute"
    | "unskip"
    | "confirm"
    | "finish";
  title: string;
  output: string | null;
  count: Count | null;
  change: Change | null;
  state: string;
}

export interface Screen {
  kind: "prompt" | "correction" | "conflict" | "offer" | "done" | "obstacle";
  heading: string;
  message: string;
  note: string | null;
  progress: { settled: number; total: number; promptsLeft: number; text: string } | null;
  stake: { wording: string | null; range: Range; state: string | null } | null;
  given?: Given;
  inputs: string[];
  rows: Row[];
  replies: Reply[];
}

export interface InterviewResult {
  status: Status;
  count: Count | null;
  latest?: { title: string; retraction: Change } | null;
  screen: Screen;
}

export interface Exported {
  text: string;
  warning: string | null;
}
