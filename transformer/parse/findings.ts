import type TS from "typescript";
import type { Problem } from "../diagnostics/problem.js";

/** What parsing learns besides the plans. */
export class Findings {
  readonly problems: Problem[] = [];
  /** Marker calls that a plan has taken. */
  readonly placed = new Set<TS.Node>();
  readonly refused = new Set<TS.Node>();

  /** Reports `problem`, and silences follow-on errors about the markers in `node`. */
  refuse(node: TS.Node, problem: Problem): undefined {
    this.problems.push(problem);
    this.refused.add(node);
    return undefined;
  }
}
