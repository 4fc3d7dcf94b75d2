// The daemon's life: starting it, restarting it after a crash, and saying why it is not there.
import { type ChildProcess, spawn } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import {
  CloseAction,
  type Diagnostic,
  ErrorAction,
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import type { Change, StatusReport } from "../common/protocol";
import { findProgram } from "./program";
import { messageOf, plain } from "./text";

const MOST_CRASHES = 5;
const CRASH_WINDOW_MS = 3 * 60 * 1000;
const START_PATIENCE_MS = 15 * 1000;
const HOW_TO_INSTALL =
  "To install it, run `./run --version` and then `sudo meson install -C build` in nfsm's sources. " +
  "Or give its place in the setting nfsm.path.";

export type ServerState = { kind: "starting" | "running" } | { kind: "stopped"; problem: string };

// The library's own notifications would repeat ours, in words that help less.
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** Fails if the program exits or stays silent, or as soon as the attempt is called off. */
async function connect(client: LanguageClient, calledOff: AbortSignal): Promise<void> {
  const deadline = pause(START_PATIENCE_MS, undefined, { signal: calledOff, ref: false });
  await Promise.race([client.start(), deadline]);
  // `start` does not fail when the program exits after taking the first request.
  if (!client.isRunning()) throw new Error("The program did not reply to `initialize`.");
}

export class Server {
  state: ServerState = { kind: "starting" };
  private client: LanguageClient | undefined;
  private child: ChildProcess | undefined;
  private crashes: number[] = [];
  private turn = Promise.resolve();
  private latestTurn = new AbortController();
  private readonly log = vscode.window.createOutputChannel("nfsm");
  private readonly stateChanged = new vscode.EventEmitter<void>();
  private readonly reported = new vscode.EventEmitter<StatusReport>();
  private readonly asked = new vscode.EventEmitter<{ uri: string; line: number | undefined }>();
  readonly onDidChangeState = this.stateChanged.event;
  readonly onDidReport = this.reported.event;
  /** A lens or code action wants an interview. The panel takes the place of the daemon's own menus. */
  readonly onDidAsk = this.asked.event;

  /** An `nfsm/` request about an open document, whose pending changes are sent first. */
  async request<Result>(
    method: string,
    document: vscode.TextDocument,
    params: object = {},
    token?: vscode.CancellationToken,
  ): Promise<Result> {
    const { version } = document;
    const all = { ...params, uri: document.uri.toString() };
    for (;;) {
      const client = await this.running();
      try {
        return await (token
          ? client.sendRequest<Result>(method, all, token)
          : client.sendRequest<Result>(method, all));
      } catch (error) {
        // New settings, as after every start, make the daemon drop its work just as an edit does.
        const dropped =
          error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
        if (!dropped || document.version !== version || document.isClosed) throw error;
      }
    }
  }

  /** A file of any format as `.nfsm` text, which is null after an error. */
  async import(
    fileName: string,
    content: { text: string } | { bytes: string },
  ): Promise<{ text: string | null; diagnostics: vscode.Diagnostic[] }> {
    const client = await this.running();
    const { text, diagnostics } = await client.sendRequest<{
      text: string | null;
      diagnostics: Diagnostic[];
    }>("nfsm/import", { fileName, ...content });
    return { text, diagnostics: await client.protocol2CodeConverter.asDiagnostics(diagnostics) };
  }

  async editOf(change: Change): Promise<vscode.WorkspaceEdit> {
    return (await this.running()).protocol2CodeConverter.asWorkspaceEdit(change.edit);
  }

  restart(): Promise<void> {
    this.crashes = [];
    return this.inTurn((calledOff) => this.start(calledOff));
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.dropClient());
  }

  private async running(): Promise<LanguageClient> {
    const { turn } = this;
    await turn;
    // A turn that was called off leaves the start to the next one.
    if (turn !== this.turn) return this.running();
    if (!this.client) throw new Error("nfsm is not running.");
    return this.client;
  }

  private async explain(): Promise<void> {
    if (this.state.kind !== "stopped") return;
    const pick = await vscode.window.showErrorMessage(
      plain(this.state.problem),
      "Try Again",
      "Open Setting",
      "Show Log",
    );
    if (pick === "Try Again") await this.restart();
    if (pick === "Open Setting")
      await vscode.commands.executeCommand("workbench.action.openSettings", "nfsm.path");
    if (pick === "Show Log") this.log.show();
  }

  /** Starts and stops run one at a time. Each calls off the one before, which may be hanging. */
  private inTurn(work: (calledOff: AbortSignal) => Promise<void>): Promise<void> {
    this.latestTurn.abort();
    const { signal } = (this.latestTurn = new AbortController());
    return (this.turn = this.turn.then(() => (signal.aborted ? undefined : work(signal))));
  }

  private enter(state: ServerState): void {
    this.state = state;
    if (state.kind === "stopped") this.log.appendLine(state.problem);
    this.stateChanged.fire();
    void this.explain();
  }

  private async dropClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    if (client?.isRunning())
      await client.stop().catch((error: unknown) => this.log.appendLine(messageOf(error)));
    this.child?.kill("SIGKILL");
  }

  private async start(calledOff: AbortSignal): Promise<void> {
    await this.dropClient();
    const program = findProgram();
    if ("problem" in program) {
      this.enter({ kind: "stopped", problem: `${program.problem} ${HOW_TO_INSTALL}` });
      return;
    }
    this.enter({ kind: "starting" });
    this.log.appendLine(`Starting ${program.path}`);
    const client = this.createClient(program.path);
    try {
      await connect(client, calledOff);
      this.client = client;
      this.enter({ kind: "running" });
    } catch (error) {
      this.child?.kill("SIGKILL");
      if (calledOff.aborted) return;
      this.log.appendLine(messageOf(error));
      const problem = `${program.path} did not start as nfsm's server. Check the setting nfsm.path.`;
      this.enter({ kind: "stopped", problem });
    }
  }

  private createClient(command: string): LanguageClient {
    const launch = (): Promise<ChildProcess> =>
      new Promise((resolve, reject) => {
        const child = (this.child = spawn(command, ["serve"]));
        child.on("spawn", () => resolve(child)).on("error", reject);
      });
    const client: LanguageClient = new QuietClient("nfsm", launch, {
      documentSelector: [{ language: "nfsm" }],
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationFailedHandler: () => false,
      middleware: {
        executeCommand: (name, values, next): unknown => {
          if (name !== "nfsm.ask") return next(name, values);
          const [uri, options] = values as [string, { line?: number } | undefined];
          this.asked.fire({ uri, line: options?.line });
          return undefined;
        },
      },
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          if (client === this.client) this.recover();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    client.onNotification("nfsm/status", (report: StatusReport) => this.reported.fire(report));
    return client;
  }

  private recover(): void {
    const now = Date.now();
    this.client = undefined;
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashes.length < MOST_CRASHES) void this.inTurn((calledOff) => this.start(calledOff));
    else
      this.enter({
        kind: "stopped",
        problem: `nfsm crashed ${MOST_CRASHES} times in three minutes, and was not restarted.`,
      });
  }
}
