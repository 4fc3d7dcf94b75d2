// The interview panel. It follows the current model, and ends a round as soon as the text changes.
import * as path from "node:path";
import * as vscode from "vscode";
import type { Action, Round, RoundAction, View } from "../../common/interview";
import { freeColumn } from "../column";
import { type Models, reveal } from "../models";
import { openPage } from "../page";
import type { Server } from "../server";
import { messageOf, plain } from "../text";
import { Session } from "./session";

const TYPING_PAUSE_MS = 200;

export class InterviewPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private readonly sessions = new WeakMap<vscode.TextDocument, Session>();
  private shown: Pick<View, "round" | "notice"> = { round: undefined, notice: undefined };
  /** The round that can be answered, if there is one. */
  private live: { round: Round; session: Session; version: number } | undefined;
  private rounds = 0;
  private acting = false;
  private asking: vscode.CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly models: Models,
  ) {
    this.subscriptions = [
      models.onDidChangeCurrent(() => {
        this.shown = { round: undefined, notice: undefined };
        this.refresh();
      }),
      server.onDidChangeState(() => this.refresh()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("nfsm")) this.refresh();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        this.sessions.get(document)?.noteEdits(contentChanges);
        if (document !== models.current) return;
        if (contentChanges.length > 0) this.refresh(TYPING_PAUSE_MS);
        else this.post();
      }),
    ];
  }

  /** Asks about the document, or else the current model. `line` keeps to one line. */
  open(document?: vscode.TextDocument, line?: number): void {
    if (document) this.models.select(document);
    this.session()?.begin(line);
    if (this.panel) {
      this.panel.reveal();
    } else {
      this.panel = openPage(this.extension, {
        name: "interview",
        title: "Interview",
        column: freeColumn(),
      });
      this.panel.webview.onDidReceiveMessage((action: Action) => this.receive(action));
      this.panel.onDidDispose(() => {
        this.panel = undefined;
        this.shown = { round: undefined, notice: undefined };
        this.endRound();
      });
    }
    this.refresh();
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private session(): Session | undefined {
    const document = this.models.current;
    if (!document) return undefined;
    const session = this.sessions.get(document) ?? new Session(this.server, document);
    this.sessions.set(document, session);
    return session;
  }

  private post(): void {
    const document = this.models.current;
    const file = document ? path.basename(document.fileName) : "";
    const view: View = {
      ...this.shown,
      file,
      unsaved: document?.isDirty ?? false,
      stale: !this.live,
    };
    void this.panel?.webview.postMessage(view);
  }

  private endRound(): void {
    clearTimeout(this.timer);
    this.asking?.cancel();
    this.live = undefined;
    this.models.showTest(undefined);
    this.post();
  }

  private refresh(delay = 0): void {
    this.endRound();
    if (this.panel && !this.acting) this.timer = setTimeout(() => void this.startRound(), delay);
  }

  private notify(text: string, retry: boolean): void {
    this.shown = { round: undefined, notice: { text, retry } };
    this.post();
  }

  private async startRound(): Promise<void> {
    const session = this.session();
    const { state } = this.server;
    if (!session) {
      this.notify("Open a .nfsm file to be asked about it.", false);
      return;
    }
    if (state.kind === "stopped") {
      this.notify(state.problem, true);
      return;
    }
    if (state.kind === "starting") {
      this.notify("Starting nfsm…", false);
      return;
    }
    const { token } = (this.asking = new vscode.CancellationTokenSource());
    const { version } = session.document;
    try {
      const round = await session.ask(++this.rounds, token);
      if (token.isCancellationRequested) return;
      this.shown = { round, notice: undefined };
      this.live = { round, session, version };
      this.post();
      const { inputs, given } = round.result.screen;
      // A cross-check is blind, and its path in the diagram would give the output away.
      if (round.result.status === "open" && inputs.length > 0)
        this.models.showTest({ document: session.document, version, inputs, given });
    } catch (error) {
      if (!token.isCancellationRequested)
        this.notify(`No question could be chosen: ${messageOf(error)}`, true);
    }
  }

  private async receive(action: Action): Promise<void> {
    switch (action.kind) {
      case "ready":
        this.post();
        break;
      case "retry":
        if (this.server.state.kind === "stopped") await this.server.restart();
        else this.refresh();
        break;
      case "save":
        await this.models.current?.save();
        break;
      case "problems":
        await vscode.commands.executeCommand("workbench.actions.view.problems");
        break;
      case "report":
        await vscode.commands.executeCommand("nfsm.report");
        break;
      case "budget":
        await vscode.commands.executeCommand("workbench.action.openSettings", "nfsm.budget");
        break;
      case "reveal": {
        const range = this.live?.round.result.screen.stake?.range;
        if (this.live && range) await reveal(this.live.session.document, range);
        break;
      }
      default:
        await this.act(action);
    }
  }

  private async act(action: RoundAction & { id: number }): Promise<void> {
    const { live } = this;
    if (action.id !== live?.round.id) {
      this.post();
      return;
    }
    this.acting = true;
    this.endRound();
    try {
      await live.session.act(action, live.round.result, live.version);
    } catch (error) {
      void vscode.window.showWarningMessage(plain(`Nothing was recorded. ${messageOf(error)}`));
    }
    this.acting = false;
    this.refresh();
  }
}
