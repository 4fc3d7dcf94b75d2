// The diagram's panel. It follows the current model and the interview's question, and edits nothing.
import { posix } from "node:path";
import * as vscode from "vscode";
import type { FromDiagram, Graph, ToDiagram } from "../common/diagram";
import { freeColumn } from "./column";
import { Layout } from "./layout";
import { type Models, reveal } from "./models";
import { openPage } from "./page";
import type { Server } from "./server";
import { messageOf } from "./text";

const PATIENCE_MS = 500;

class DiagramPanel {
  private readonly layout: Layout;
  private work = new vscode.CancellationTokenSource();
  private document: vscode.TextDocument | undefined;
  /** The drawing whose layouts the page has. */
  private dot: string | undefined;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly models: Models,
  ) {
    this.layout = new Layout(vscode.Uri.joinPath(extension, "graphviz.js").fsPath);
    const subscriptions = vscode.Disposable.from(
      this.layout,
      models.onDidChangeCurrent(() => this.refresh()),
      models.onDidChangeStatus(() => this.refresh()),
      models.onDidChangeTest(() => this.refresh()),
      panel.onDidChangeViewState(() => this.refresh()),
      panel.webview.onDidReceiveMessage((message: FromDiagram) => this.receive(message)),
    );
    panel.onDidDispose(() => {
      this.work.cancel();
      subscriptions.dispose();
    });
  }

  private post(message: ToDiagram): void {
    void this.panel.webview.postMessage(message);
  }

  private receive(message: FromDiagram): void {
    if (message.kind === "ready") {
      this.dot = undefined;
      this.refresh();
    } else if (this.document) {
      void reveal(this.document, message.range);
    }
  }

  private refresh(): void {
    this.work.cancel();
    if (!this.panel.visible) return;
    this.work = new vscode.CancellationTokenSource();
    const document = this.models.current;
    if (document !== this.document) {
      this.document = document;
      this.dot = undefined;
      this.panel.title = document ? `Diagram: ${posix.basename(document.uri.path)}` : "Diagram";
      this.post({ kind: "clear" });
    }
    if (document) void this.draw(document, this.work.token);
    else this.post({ kind: "notice", text: "Open a .nfsm file to see its diagram." });
  }

  private async draw(
    document: vscode.TextDocument,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const { version } = document;
    const { test } = this.models;
    const asked = test?.document === document && test.version === version ? test : undefined;
    const params = { inputs: asked?.inputs, given: asked?.given };
    // After an edit, the status of the new version starts the next drawing.
    const wanted = (): boolean => !token.isCancellationRequested && document.version === version;
    const slow = setTimeout(() => {
      if (wanted()) this.post({ kind: "notice", text: "Drawing…" });
    }, PATIENCE_MS);
    try {
      const graph = await this.server.request<Graph>("nfsm/graph", document, params, token);
      if (!wanted()) return;
      const { dot } = graph.drawing;
      const layouts = await this.layout.of(dot);
      if (!wanted()) return;
      this.post({ kind: "graph", graph, layouts: dot === this.dot ? undefined : layouts });
      this.dot = dot;
    } catch (error) {
      const lead = this.dot ? "Showing the last good drawing" : "Nothing to draw";
      if (wanted()) this.post({ kind: "notice", text: `${lead}: ${messageOf(error)}` });
    } finally {
      clearTimeout(slow);
    }
  }
}

export function registerDiagram(
  extension: vscode.Uri,
  server: Server,
  models: Models,
): vscode.Disposable {
  let panel: vscode.WebviewPanel | undefined;
  return vscode.commands.registerCommand("nfsm.openDiagram", () => {
    if (panel) {
      panel.reveal();
      return;
    }
    panel = openPage(extension, { name: "diagram", title: "Diagram", column: freeColumn() });
    panel.onDidDispose(() => (panel = undefined));
    new DiagramPanel(panel, extension, server, models);
  });
}
