// The messages between the interview's host and its page.
import type { InterviewResult } from "./protocol";

export interface Round {
  /** An action names the round that it was meant for, and is dropped if that is over. */
  id: number;
  result: InterviewResult;
  /** The interview was begun for one line. */
  narrowed: boolean;
}

export interface View {
  file: string;
  unsaved: boolean;
  round: Round | undefined;
  /** The round is over, and only on show until the next one comes. */
  stale: boolean;
  /** Stands in for a round. */
  notice: { text: string; retry: boolean } | undefined;
}

export type RoundAction =
  | { kind: "reply"; index: number }
  | { kind: "name"; output: string }
  | { kind: "retract" | "widen" };

export type Action =
  | (RoundAction & { id: number })
  | { kind: "ready" | "retry" | "save" | "problems" | "budget" | "reveal" | "report" };
