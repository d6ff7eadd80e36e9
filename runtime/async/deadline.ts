import { describe } from "../core/errors.js";
import type { Limit, RunOptions, Signal } from "../core/protocol.js";

export type Report = (error: unknown) => void;

/** A timer fires at once for more than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function graceOf(options: RunOptions | undefined): number | undefined {
  const grace = options?.grace;
  if (grace === undefined || (typeof grace === "number" && grace >= 0)) return grace;
  throw new RangeError(`grace must be milliseconds, 0 or more, got ${describe(grace)}.`);
}

/** One wait that `grace` limits. */
export class Deadline implements Limit {
  declare readonly grace: number;
  declare readonly outer: Limit | undefined;
  declare readonly name: () => unknown;
  /** Once the wait is given up, where the errors go that still come. */
  declare late: Report | undefined;
  #pauses = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #expire: (() => void) | undefined;

  constructor(grace: number, outer: Limit | undefined, name: () => unknown) {
    this.grace = Math.min(grace, LONGEST_TIMER);
    this.outer = outer;
    this.name = name;
  }

  pause(): () => void {
    this.#restart(1);
    return () => this.#restart(-1);
  }

  /**
   * Waits for `work`, but only for the grace, and for one more after `force`. The clock starts
   * when `signal` aborts, or else now. It never rejects: `report` gets the errors.
   */
  async limit(
    work: unknown,
    report: Report,
    signal?: Signal,
    force?: () => unknown,
  ): Promise<void> {
    const settle = async (action: () => unknown): Promise<void> => {
      try {
        await action();
      } catch (error) {
        (this.late ?? report)(error);
      }
    };
    const settled = settle(() => work);
    if (await this.#inTime(settled, signal)) return;
    if (force && (await this.#inTime(Promise.all([settled, settle(force)])))) return;

    let path = "";
    // oxlint-disable-next-line no-this-alias
    for (let limit: Limit | undefined = this; limit; limit = limit.outer) {
      const name = limit.name();
      if (name !== undefined) path = `.${describe(name)}${path}`;
    }
    const stuck = new AggregateError(
      [],
      `${path.slice(1) || "The work"} is stuck: it outlasted the grace of ${this.grace} ms.`,
    );
    this.late = (error) => void stuck.errors.push(error);
    report(stuck);
  }

  #inTime(work: Promise<unknown>, signal?: Signal): Promise<boolean> {
    return new Promise((resolve) => {
      const start = (): void => {
        this.#expire = () => end(false);
        this.#restart(0);
      };
      const end = (inTime: boolean): void => {
        signal?.removeEventListener("abort", start);
        this.#expire = undefined;
        this.#restart(0);
        resolve(inTime);
      };
      if (!signal || signal.aborted) start();
      else signal.addEventListener("abort", start);
      void work.then(() => end(true));
    });
  }

  #restart(pauses: number): void {
    clearTimeout(this.#timer);
    if (!(this.#pauses += pauses) && this.#expire)
      this.#timer = setTimeout(this.#expire, this.grace);
  }
}
