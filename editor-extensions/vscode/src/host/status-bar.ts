// The status bar item: the count and status of the model that the user is looking at.
import * as vscode from "vscode";
import type { Status, StatusReport } from "../common/protocol";
import { verdictText } from "../common/wording";
import type { Models } from "./models";
import type { Server } from "./server";

const ICONS: Record<Status, string> = {
  invalid: "error",
  conflict: "warning",
  open: "question",
  resolved: "pass",
  undecided: "watch",
};

function iconOf({ status, confirmed }: StatusReport): string {
  return confirmed ? "verified-filled" : ICONS[status];
}

function hintFor(report: StatusReport | undefined): string {
  return report?.status === "resolved" && report.confirmed === false
    ? "One wrong answer could have gone unnoticed. Open the interview to cross-check"
    : "Open the interview";
}

export function showStatus(server: Server, models: Models): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "nfsm";
  item.command = "nfsm.openInterview";

  function update(): void {
    const { current, report } = models;
    const { state } = server;
    const stopped = state.kind === "stopped";
    const fresh = report && report.version === current?.version;
    const icon = stopped ? "error" : fresh ? iconOf(report) : "loading~spin";
    item.text = `$(${icon}) nfsm: ${stopped ? "not running" : report ? verdictText(report) : "counting"}`;
    item.tooltip = stopped ? state.problem : hintFor(report);
    item.backgroundColor = stopped
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    if (vscode.window.visibleTextEditors.some((editor) => editor.document === current)) item.show();
    else item.hide();
  }

  update();
  return vscode.Disposable.from(
    item,
    models.onDidChangeCurrent(update),
    models.onDidChangeStatus(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === models.current) update();
    }),
  );
}
