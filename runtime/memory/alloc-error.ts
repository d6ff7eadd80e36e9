const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.allocError");

/** A home had no room for a value. No field of the initializer has run. */
export class AllocError extends Error {
  /** The number of bytes that were needed. */
  readonly size: number;

  constructor(message: string, size: number, options?: { cause?: unknown }) {
    super(message, options);
    this.size = size;
  }

  /** @internal */
  override get name(): string {
    return "AllocError";
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal Also recognizes the errors of another copy of the package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === AllocError
      ? (value as AllocError | undefined)?.[BRAND] === true
      : super[Symbol.hasInstance](value);
  }
}
