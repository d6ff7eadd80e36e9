type Writable = { dispose?: symbol; asyncDispose?: symbol };

// These keys are the ones Node's own objects use where the engine has none, and the `using`
// helpers of tsc, esbuild and oxc all look on `Symbol` first.
(Symbol as Writable).dispose ??= Symbol.for("nodejs.dispose");
(Symbol as Writable).asyncDispose ??= Symbol.for("nodejs.asyncDispose");

export {};
