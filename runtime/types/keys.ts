declare global {
  // Global, so that every copy of these declarations merges into one set of keys. A library that
  // uses `pin-init-runtime` then fits a program that uses `pin-init`.
  interface PinInitPhantomKeys {
    readonly TOKEN: unique symbol;
    readonly ELEMENT: unique symbol;
    readonly MAKES: unique symbol;
    readonly REFUSED: unique symbol;
    readonly FROM: unique symbol;
    readonly ADOPTED: unique symbol;
    readonly BORROW: unique symbol;
    readonly STEP: unique symbol;
    readonly ZEROED: unique symbol;
    readonly ZEROABLE: unique symbol;
    readonly VALUES: unique symbol;
    readonly VIEW: unique symbol;
    readonly MEMBERS: unique symbol;
    readonly POINTS: unique symbol;
    readonly TEXT: unique symbol;
    readonly OVERLAPS: unique symbol;
    readonly pinnedDrop: unique symbol;
  }
}

/** The keys of properties that exist only in the types, and the type of `pinnedDrop`. */
export type PhantomKeys = PinInitPhantomKeys;
