// The layout thread. For each DOT text it posts two SVG texts: one runs downwards, one to the right.
import { parentPort } from "node:worker_threads";
import { instance } from "@viz-js/viz";

void instance().then((viz) => {
  parentPort?.on("message", (dot: string) => {
    // The usual ranking keeps labels apart, but loses arrows of a few drawings with groups.
    const draw = (rankdir: string): string => {
      const { output, errors } = viz.render(dot, { format: "svg", graphAttributes: { rankdir } });
      if (output && errors.every(({ level }) => level !== "error")) return output;
      return viz.renderString(dot, { format: "svg", graphAttributes: { rankdir, newrank: true } });
    };
    parentPort?.postMessage(["TB", "LR"].map(draw));
  });
});
