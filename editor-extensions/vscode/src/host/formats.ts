// The file formats, as docs/formats.md lists them, and the names of their files.
import { posix } from "node:path";
import type * as vscode from "vscode";

export interface Written {
  /** The daemon's name for it. */
  name: string;
  label: string;
  written: string;
}

export interface Format extends Written {
  /** The extensions on offer for import. The explorer's menu in package.json repeats them. */
  read: string[];
}

export const FORMATS: Format[] = [
  { name: "dot", label: "Graphviz DOT", written: "dot", read: ["dot", "gv"] },
  { name: "mermaid", label: "Mermaid", written: "mmd", read: ["mmd", "mermaid"] },
  {
    name: "plantuml",
    label: "PlantUML",
    written: "puml",
    read: ["puml", "plantuml", "pu", "iuml", "wsd"],
  },
  { name: "csv", label: "CSV", written: "csv", read: ["csv"] },
  { name: "tsv", label: "TSV", written: "tsv", read: ["tsv"] },
  { name: "json", label: "JSON", written: "json", read: ["json"] },
  { name: "scxml", label: "SCXML", written: "scxml", read: ["scxml", "xml"] },
  { name: "nfsm", label: "nfsm", written: "nfsm", read: [] },
  { name: "dimacs", label: "DIMACS CNF", written: "cnf", read: [] },
];

export const REPORT_FORMATS: Written[] = [
  { name: "markdown", label: "Markdown", written: "md" },
  { name: "html", label: "HTML", written: "html" },
  { name: "json", label: "JSON", written: "json" },
];

export function nameOf(uri: vscode.Uri): string {
  return posix.basename(uri.path);
}

export function withExtension(uri: vscode.Uri, extension: string): vscode.Uri {
  const { dir, name } = posix.parse(uri.path);
  return uri.with({ path: posix.join(dir, `${name}.${extension}`) });
}
