// Writes the current model, its oracle or its report, in a format that the user picks.
import * as vscode from "vscode";
import type { Exported, Status } from "../common/protocol";
import { FORMATS, REPORT_FORMATS, type Written, nameOf, withExtension } from "./formats";
import type { Models } from "./models";
import type { Server } from "./server";
import { messageOf, plain } from "./text";

const NO_ORACLE: Record<Exclude<Status, "resolved">, string> = {
  open: "its candidates still differ. Answer more questions first.",
  conflict: "no candidate agrees with all its answers.",
  undecided: "the work limit ended the search. Raise the setting nfsm.budget.",
  invalid: "it has errors.",
};

async function explainNoOracle(
  document: vscode.TextDocument,
  status: keyof typeof NO_ORACLE,
): Promise<void> {
  const pick = await vscode.window.showWarningMessage(
    plain(`${nameOf(document.uri)} has no oracle yet: ${NO_ORACLE[status]}`),
    ...(status === "open" || status === "conflict" ? ["Open Interview"] : []),
  );
  if (pick) await vscode.commands.executeCommand("nfsm.openInterview", document.uri);
}

/** Never the model's own file. */
function infixFor(format: Written, oracle: boolean): string {
  return oracle ? "oracle." : format.name === "nfsm" ? "expanded." : "";
}

function pickFormat(title: string, formats: Written[]): Thenable<Written | undefined> {
  return vscode.window.showQuickPick(
    formats.map((each) => ({ ...each, description: `.${each.written}` })),
    { title, placeHolder: "Format", matchOnDescription: true },
  );
}

async function announce(target: vscode.Uri, warning: string | null): Promise<void> {
  const done = `Wrote ${nameOf(target)}.`;
  const pick = await (warning
    ? vscode.window.showWarningMessage(plain(`${done} ${warning}`), "Open")
    : vscode.window.showInformationMessage(plain(done), "Open"));
  if (pick) await vscode.window.showTextDocument(target);
}

/** Asks where to write, suggesting the model's name with `infix` before the format's extension. */
async function save(
  document: vscode.TextDocument,
  { title, format, infix }: { title: string; format: Written; infix: string },
  { text, warning }: Exported,
): Promise<void> {
  // The dialog asks before it replaces a file.
  const target = await vscode.window.showSaveDialog({
    title,
    ...(!document.isUntitled && {
      defaultUri: withExtension(document.uri, infix + format.written),
    }),
    filters: { [format.label]: [format.written] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  void announce(target, warning);
}

async function exportModel(
  server: Server,
  document: vscode.TextDocument,
  oracle: boolean,
): Promise<void> {
  if (oracle) {
    const { status } = await server.request<{ status: Status }>("nfsm/oracle", document);
    if (status !== "resolved") return explainNoOracle(document, status);
  }
  const title = plain(`Export ${oracle ? "the oracle of " : ""}${nameOf(document.uri)}`);
  const format = await pickFormat(title, FORMATS);
  if (!format) return;
  const params = { format: format.name, oracle };
  const exported = await server.request<Exported>("nfsm/export", document, params);
  await save(document, { title, format, infix: infixFor(format, oracle) }, exported);
}

async function writeReport(server: Server, document: vscode.TextDocument): Promise<void> {
  const title = plain(`Report on ${nameOf(document.uri)}`);
  const format = await pickFormat(title, REPORT_FORMATS);
  if (!format) return;
  const params = { format: format.name };
  const { text } = await server.request<{ text: string }>("nfsm/report", document, params);
  await save(document, { title, format, infix: "report." }, { text, warning: null });
}

export function registerExport(server: Server, models: Models): vscode.Disposable {
  const command = (
    name: string,
    write: (document: vscode.TextDocument) => Promise<void>,
  ): vscode.Disposable =>
    vscode.commands.registerCommand(name, () => {
      if (!models.current) {
        void vscode.window.showInformationMessage("Open a .nfsm file first.");
        return;
      }
      write(models.current).catch((error: unknown) => {
        void vscode.window.showErrorMessage(plain(`Nothing was written. ${messageOf(error)}`));
      });
    });
  return vscode.Disposable.from(
    command("nfsm.exportModel", (document) => exportModel(server, document, false)),
    command("nfsm.exportOracle", (document) => exportModel(server, document, true)),
    command("nfsm.report", (document) => writeReport(server, document)),
  );
}
