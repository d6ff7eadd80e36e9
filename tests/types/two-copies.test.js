// `pin-init` and `pin-init-runtime` each have their own copy of the declarations.
import { expect, test } from "vitest";
import { compilers } from "../support/project.js";
import { compile } from "./compile.js";

const files = {
  "library.ts": `import { PinData, init, ok, pinInit, pinnedDrop, type Uninit } from "pin-init-runtime";
    import { array, struct, u8 } from "pin-init-runtime/memory";
    export class Part extends PinData<{ size: number }> {
      constructor(token: Uninit) { super(token); }
      static new() { return pinInit(Part, { size: 1 }); }
      protected [pinnedDrop]() {}
    }
    export const port = ok(80);
    export class Pixel extends struct({ x: u8 }) {}
    export const Row = array(u8, 2);
    export const pixel = init(Pixel, { x: 1 });`,
  "app.ts": `import { Box, Owner, PinData, from, init, initArrayFromFn, ok, pinData } from "pin-init";
    import { pinInit, pinnedDrop, zeroed } from "pin-init";
    import { addressOf, struct } from "pin-init/memory";
    import { Part, Pixel, Row, pixel, port } from "./library.js";
    export class Whole extends PinData<{ readonly part: Part; port: number }> {}
    export class Bigger extends pinData(Part)<{ name: string }> {
      protected override [pinnedDrop]() { super[pinnedDrop](); }
    }
    export class Image extends struct({ first: Pixel, row: Row }) {}
    export const whole = Box.pinInit(pinInit(Whole, { part: from(Part.new()), port: from(port) }));
    export const part = Box.pinInit(pinInit(Part, { size: 2 }));
    export const bigger = pinInit(Bigger, { size: 2, name: "a" });
    export const size: number = new Owner().own(Part.new()).size;
    export const image = Box.init(init(Image, { ...zeroed(Image), first: from(pixel) }));
    export const row = initArrayFromFn(Row, () => ok(1));
    export const address = addressOf(image.first, "x");
    // @ts-expect-error: it is still checked.
    init(Whole, { part: from(Part.new()), port: 1 });`,
};

test.each(Object.entries(compilers))(
  "TypeScript %s takes the classes and initializers of the other package",
  async (_version, compiler) => {
    const compiled = await compile(compiler, files, {
      noEmit: false,
      outDir: "out",
      types: [],
      skipLibCheck: true,
    });
    expect(compiled).toMatchObject({ output: "", status: 0 });
  },
);
