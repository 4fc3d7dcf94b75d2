import type { StatusReport } from "./protocol";

type Verdict = Pick<StatusReport, "status" | "count"> & { confirmed?: boolean | null };

/** "8 candidates, open", as the daemon's own summary begins. */
export function verdictText({ status, count, confirmed }: Verdict): string {
  if (!count) return status;
  const candidates = `${count.text} candidate${count.value === "1" ? "" : "s"}`;
  return `${candidates}, ${status}${confirmed ? ", confirmed" : ""}`;
}
