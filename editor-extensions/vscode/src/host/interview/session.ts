// The interview about one document. The daemon holds it: this carries its state and makes its edits.
import * as vscode from "vscode";
import type { Round, RoundAction } from "../../common/interview";
import type { Change, InterviewResult } from "../../common/protocol";
import type { Server } from "../server";

const SETTINGS = ["budget", "confirm", "maxOptions", "strategy"];

export class Session {
  private state = "";
  /** The line that the interview was begun for. It counts only until the first reply. */
  private line: number | undefined;
  /** An output that the expert typed, for the next screen to offer. */
  private name: string | undefined;
  private ended = false;

  constructor(
    private readonly server: Server,
    readonly document: vscode.TextDocument,
  ) {}

  /** Begins anew, for one line or the whole model. One about the whole model that is under way goes on. */
  begin(line: number | undefined): void {
    if (line !== undefined || this.line !== undefined || this.ended) this.state = "";
    this.line = line;
  }

  /** Edits above the line move it. */
  noteEdits(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const { range, text } of changes) {
      if (this.line !== undefined && range.end.isBeforeOrEqual(new vscode.Position(this.line, 0)))
        this.line += text.split("\n").length - 1 - (range.end.line - range.start.line);
    }
  }

  async ask(id: number, token: vscode.CancellationToken): Promise<Round> {
    // Given outright, since the daemon may not have heard of a changed setting yet.
    const settings = vscode.workspace.getConfiguration("nfsm");
    const params = {
      ...Object.fromEntries(SETTINGS.map((key) => [key, settings.get(key) ?? undefined])),
      state: this.state,
      line: this.state ? undefined : this.line,
      name: this.name,
    };
    this.name = undefined;
    const result = await this.server.request<InterviewResult>(
      "nfsm/interview",
      this.document,
      params,
      token,
    );
    this.ended = result.screen.kind === "done";
    return { id, result, narrowed: this.line !== undefined };
  }

  /** Carries out an action on the result for this version of the document. */
  async act(
    action: RoundAction,
    { screen, latest }: InterviewResult,
    version: number,
  ): Promise<void> {
    switch (action.kind) {
      case "reply": {
        const reply = screen.replies[action.index];
        if (reply?.change) await this.apply(reply.change, version);
        this.state = reply?.state ?? this.state;
        break;
      }
      case "name":
        this.name = action.output;
        break;
      case "retract":
        if (latest) await this.apply(latest.retraction, version);
        break;
      case "widen":
        this.begin(undefined);
        break;
    }
  }

  private async apply(change: Change, version: number): Promise<void> {
    const edit = await this.server.editOf(change);
    if (this.document.version !== version)
      throw new Error("The model changed after that question was asked.");
    if (!(await vscode.workspace.applyEdit(edit)))
      throw new Error("The editor did not accept the edit.");
    const line = edit.get(this.document.uri).at(-1)?.range.start.line ?? 0;
    const editor = vscode.window.visibleTextEditors.find(
      (visible) => visible.document === this.document,
    );
    editor?.revealRange(new vscode.Range(line, 0, line + 1, 0));
  }
}
