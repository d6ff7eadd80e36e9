import { Run, fail } from "./run.js";

/** The run of an initializer and of all that are nested in it. They fail together. */
export class SharedRun extends Run {
  fail(error: unknown): unknown {
    return fail(this, error);
  }
}
