// What the views follow: the model that the user is working on, its status, and the test on show.
import * as vscode from "vscode";
import type { Given, Range, StatusReport } from "../common/protocol";
import type { Server } from "./server";

/** The interview's question. It holds for one version of one document. */
export interface CurrentTest {
  document: vscode.TextDocument;
  version: number;
  inputs: string[];
  given: Given | undefined;
}

export class Models implements vscode.Disposable {
  /** The model in the active editor, or else the latest one that was, while it stays open. */
  current: vscode.TextDocument | undefined;
  test: CurrentTest | undefined;
  private readonly reports = new Map<string, StatusReport>();
  private readonly currentChanged = new vscode.EventEmitter<void>();
  private readonly statusChanged = new vscode.EventEmitter<void>();
  private readonly testChanged = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  readonly onDidChangeCurrent = this.currentChanged.event;
  /** An analysis of the current model has ended, or the server has started or stopped. */
  readonly onDidChangeStatus = this.statusChanged.event;
  readonly onDidChangeTest = this.testChanged.event;

  constructor(server: Server) {
    this.followEditor();
    this.subscriptions = [
      vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.followEditor()),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(() => this.followEditor()),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.reports.delete(document.uri.toString());
        if (document === this.current) this.select(undefined);
      }),
      server.onDidReport((report) => {
        this.reports.set(report.uri, report);
        if (report.uri === this.current?.uri.toString()) this.statusChanged.fire();
      }),
      server.onDidChangeState(() => {
        if (server.state.kind !== "running") this.reports.clear();
        this.statusChanged.fire();
      }),
    ];
  }

  /** The latest report on the current model. Its version may be behind the document's. */
  get report(): StatusReport | undefined {
    return this.current && this.reports.get(this.current.uri.toString());
  }

  select(document: vscode.TextDocument | undefined): void {
    if (document === this.current) return;
    this.current = document;
    this.currentChanged.fire();
  }

  showTest(test: CurrentTest | undefined): void {
    if (!test && !this.test) return;
    this.test = test;
    this.testChanged.fire();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private followEditor(): void {
    // A panel may have taken the focus before any model was known, so a visible one will do then.
    const editors = [
      vscode.window.activeTextEditor,
      ...(this.current ? [] : vscode.window.visibleTextEditors),
    ];
    const model = editors.find((editor) => editor?.document.languageId === "nfsm");
    if (model) this.select(model.document);
  }
}

/** Shows a range of a model, in the editor that already has it if there is one. */
export async function reveal(document: vscode.TextDocument, { start, end }: Range): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
  await vscode.window.showTextDocument(document, {
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
  });
}
