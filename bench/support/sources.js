// TypeScript to measure the compiler and the transformer on.
import { repeat } from "./generated.js";

export const RESOURCE = `export class Resource implements Disposable {
  constructor(readonly size: number) {}
  [Symbol.dispose](): void {}
}
`;

const methods = (k) => `
  /** How much of the capacity is in use. */
  load${k}(scale: number): number {
    const sizes = [this.a${k}.size, this.b.size, this.c.size];
    return sizes.reduce((sum, size) => sum + size * scale, this.x);
  }`;

/** A class of 20 lines with one macro call. */
const withMacro = (k) => `
export class Thing${k} extends PinData<{ readonly a${k}: Resource; readonly b: Resource; readonly c: Resource; x: number; y: string }> {
  static new(n: number) {
    return pinInit(Thing${k}, {
      a${k}: from(new Resource(n)),
      b: from(new Resource(n + 1)),
      c: from(new Resource(n + 2)),
      x: n,
      y: "thing",
    });
  }
${methods(k)}
}
export const make${k} = () => Box.pinInit(Thing${k}.new(${k}));
`;

const withStack = (k) => `
export class Thing${k} implements Disposable {
  private constructor(readonly a${k}: Resource, readonly b: Resource, readonly c: Resource, public x: number, public y: string, private readonly stack: DisposableStack) {}
  static new(n: number) {
    using stack = new DisposableStack();
    const a = stack.use(new Resource(n));
    const b = stack.use(new Resource(n + 1));
    const c = stack.use(new Resource(n + 2));
    return new Thing${k}(a, b, c, n, "thing", stack.move());
  }
  [Symbol.dispose](): void { this.stack.dispose(); }
${methods(k)}
}
export const make${k} = () => Thing${k}.new(${k});
`;

const RESOURCE_IMPORT = 'import { Resource } from "./resource.js";\n';
const IMPORTS = `import { Box, PinData, from, pinInit } from "pin-init";\n${RESOURCE_IMPORT}`;

export const macroFile = (classes, first = 0) =>
  IMPORTS + repeat(classes, (k) => withMacro(first + k)).join("");

export const ordinaryClasses = (classes, first) =>
  repeat(classes, (k) => withStack(first + k)).join("");

export const stackFile = (classes, first = 0) => RESOURCE_IMPORT + ordinaryClasses(classes, first);

/** About 300 lines with `calls` macro calls; the other classes are ordinary. */
export const mixedFile = (calls) => macroFile(calls) + ordinaryClasses(15 - calls, calls);

export const wideFile = (fields) => `${IMPORTS}
export class Wide extends PinData<{ ${repeat(fields, (k) => `readonly f${k}: Resource;`).join("\n")} }> {
  static new() {
    return pinInit(Wide, (self) => ({
      ${repeat(fields, (k) => `f${k}: from(new Resource(${k && `self.f${k - 1}.size`})),`).join("\n")}
    }));
  }
}`;
