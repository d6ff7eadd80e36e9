// docs.test.js runs the recipes of docs/typescript.md. This holds them to the option they are for.
import { expect, test } from "vitest";
import { compilers, read } from "../support/project.js";
import { compile } from "./compile.js";

const recipe = /## `isolatedDeclarations`[^]*?```ts\n([^]*?)```/.exec(
  read("docs/typescript.md"),
)[1];
const refused = `import { PinData, pinData, pinnedDrop } from "pin-init"; import { struct } from "pin-init/memory";
  export class Dropped extends PinData<{}> { [pinnedDrop](): void {} }
  export class Based extends pinData(Date)<{}> {}
  export class Laid extends struct({}) {}`;

test.each(Object.entries(compilers))(
  "under isolatedDeclarations, TypeScript %s refuses three forms and takes their recipe",
  async (_version, compiler) => {
    const options = { isolatedDeclarations: true, skipLibCheck: true };
    const { errors } = await compile(
      compiler,
      { "recipe.ts": recipe, "refused.ts": refused },
      options,
    );
    expect(Object.keys(errors)).toEqual(["refused.ts"]);
    expect(errors["refused.ts"].map(({ line }) => line)).toEqual([2, 3, 4]);
  },
);
