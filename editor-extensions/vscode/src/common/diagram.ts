// The result of `nfsm/graph`, and the messages between the diagram's page and its host.
import type { Range, Status } from "./protocol";

export type Standing = "certain" | "uncertain" | "ruled-out";

/** A state, a group or `*`. */
export interface Box {
  id: string;
  name: string;
  /** The id of the group that it is a member of. */
  group?: string;
  /** The id of the frame around a group and its members. */
  frame?: string;
  range: Range;
}

/** An initial state has no source, input or output. */
export interface Transition {
  id: number;
  source?: string;
  input?: string;
  output?: string;
  guard?: string;
  /** What follows the output's name: its values, and the assignments. */
  effect?: string;
  /** The other guarded lines that hold where this standing does. */
  overlaps?: Range[];
  target: string;
  standing: Standing;
  share: { text: string } | null;
  implied: boolean;
  range: Range | null;
}

export interface Row {
  text: string;
  standing: Standing;
  transitions: number[];
}

export interface Arrow {
  id: string;
  source: string;
  target: string;
  standing: Standing;
  transitions: number[];
  rows: Row[];
}

export interface Graph {
  status: Status;
  states: Box[];
  groups?: Box[];
  transitions: Transition[];
  initials: Transition[];
  paths: { initials: number[]; steps: number[][]; exact: boolean } | null;
  drawing: { dot: string; brief: boolean; arrows: Arrow[] };
}

export type ToDiagram =
  /** Another model is next, so nothing of the last one stays. */
  | { kind: "clear" }
  /** `layouts` are SVG texts of the drawing to choose from. They come only if it has changed. */
  | { kind: "graph"; graph: Graph; layouts?: string[] }
  /** Why what is on show, if anything, is out of date. */
  | { kind: "notice"; text: string };

export type FromDiagram = { kind: "ready" } | { kind: "reveal"; range: Range };
