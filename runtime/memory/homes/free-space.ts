import { alignUp } from "../layouts/placement.js";

/** A range of bytes that was handed out. The value starts at `at`, after any padding. */
export interface Span {
  readonly start: number;
  readonly at: number;
  readonly end: number;
}

/** The unused bytes of an arena: everything from `#top` on, and the gaps below it. */
export class FreeSpace {
  #top = 0;
  // Each gap is listed by both its ends, so that neighbours merge in constant time.
  readonly #endByStart = new Map<number, number>();
  readonly #startByEnd = new Map<number, number>();
  readonly #skew: number;

  /** `skew` is how far into its buffer the memory starts, which alignment has to allow for. */
  constructor(skew: number) {
    this.#skew = skew;
  }

  /** Takes `size` bytes, which must be at least 1. `reaches` tells how far the memory goes. */
  take(size: number, align: number, reaches: (end: number) => boolean): Span | undefined {
    const spanFrom = (start: number): Span => {
      const at = alignUp(start + this.#skew, align) - this.#skew;
      return { start, at, end: at + size };
    };
    // Gaps are searched only as a last resort, which keeps the usual case in constant time.
    const last = spanFrom(this.#top);
    if (reaches(last.end)) {
      this.#top = last.end;
      return last;
    }
    for (const [start, end] of this.#endByStart) {
      const span = spanFrom(start);
      if (span.end > end) continue;
      this.#removeGap(start, end);
      if (span.end < end) this.#addGap(span.end, end);
      return span;
    }
    return undefined;
  }

  give(span: Span): void {
    const start = this.#startByEnd.get(span.start) ?? span.start;
    const end = this.#endByStart.get(span.end) ?? span.end;
    this.#removeGap(start, span.start);
    this.#removeGap(span.end, end);
    if (end === this.#top) this.#top = start;
    else this.#addGap(start, end);
  }

  #addGap(start: number, end: number): void {
    this.#endByStart.set(start, end);
    this.#startByEnd.set(end, start);
  }

  #removeGap(start: number, end: number): void {
    this.#endByStart.delete(start);
    this.#startByEnd.delete(end);
  }
}
