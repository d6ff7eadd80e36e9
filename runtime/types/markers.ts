// What the markers appear to return. None of these values exists at run time.
declare const FROM: unique symbol;
declare const ADOPTED: unique symbol;
declare const BORROW: unique symbol;
export declare const STEP: unique symbol;
export declare const ZEROED: unique symbol;

export interface From<out Source> {
  readonly [FROM]: Source;
}

/** A value that came with its own clean-up. */
export interface Adopted<out T> {
  readonly [ADOPTED]: T;
}

export interface Borrowed<out T> {
  readonly [BORROW]: T;
}

/** The key is optional so that several spread steps add up to a union. */
export interface Step<out Outcome> {
  [STEP]?: Outcome;
}

export interface Fails<out E> {
  readonly error: E;
}

export interface Waits {
  readonly waits: true;
}
