// Programs that print the same under tsc, tsx and `pin-init/register`. Each starts at src/main.ts.

const decorated = `import { Colour, Service, type Id, Shape } from "./types.js";
  const seen: string[] = [];
  (Reflect as any).metadata = (key: string, value: any) => () => {
    if (key === "design:paramtypes") seen.push(...value.map((type: any) => type.name));
  };
  const mark = (..._: unknown[]) => {};
  @mark class App {
    constructor(a: Service, b: Colour, c: Id, d: Shape, e: Promise<1>, f: string | null, g: ReadonlyArray<1>) {}
  }
  console.log(...seen);`;

const resolving = {
  "src/main.ts": `import "./plain"; import "./folder"; import "./both.js"; import "./view.js";
    import { a } from "@/lib/a"; import { b } from "#lib/b.js"; import { c } from "old/deep";
    import data, { size } from "./data.json";
    import "./legacy.js";
    console.log(a, b, c, size, data.size);`,
  "src/plain.js": 'console.log("plain");',
  "src/folder/index.ts": 'console.log("folder" as string);',
  "src/both.ts": 'console.log("both");',
  "src/view.tsx": 'console.log("view");',
  "src/lib/a.ts": "export const a: number = 1;",
  "src/lib/b.ts": "export const b: number = 2;",
  "src/data.json": { size: 4, "not a name": 5 },
  "src/legacy.js": 'import { a } from "./lib/a.js"; console.log("legacy", a);',
  "node_modules/old/deep.js": "exports.c = 3;",
};

const erasable = `import { Unused } from "./noisy.js";
  import { type Shape, kept } from "./quiet.js";
  import type * as all from "./noisy.js";
  abstract class Base<T> { declare ghost: T; empty!: T; abstract later: T; static count = 0;
    constructor(public first: T, private readonly second = 2) {} }
  class Child extends Base<number> { later = this.first; last?: Unused; }
  function twice(a: string): string;
  function twice(this: void, a: any) { const twice = () => 1; return a + twice.name; }
  console.log(Object.keys(new Child(1)).join(), twice(<string>"a"), kept! satisfies number, Child.name);`;

/** `tsc: false` where tsc's output needs a bundler to resolve it; `tsx: false` where tsx cannot. */
export const SAME_PROGRAMS = [
  ...["module", "commonjs"].flatMap((type) => [
    {
      name: `imports resolve as in TypeScript, in ${type}`,
      manifest: { type, imports: { "#lib/*": "./src/lib/*" } },
      options: { paths: { "@/*": ["./src/*"] } },
      files: resolving,
      prints: "plain\nfolder\nboth\nview\nlegacy 1\n1 2 3 4 4\n",
      tsc: false,
    },
    {
      name: `types are erased and nothing else, in ${type}`,
      manifest: { type },
      files: {
        "src/main.ts": erasable,
        "src/noisy.ts": 'export class Unused {} console.log("loaded");',
        "src/quiet.ts": "export interface Shape {} export const kept = 7;",
      },
      prints: "first,second,empty,later,last atwice 7 Child\n",
    },
    {
      name: `TypeScript that turns into code works, in ${type}`,
      manifest: { type },
      files: {
        "src/main.ts": 'import "./enum.js"; import "./decorator.js"; import "./using.js";',
        "src/enum.ts": `enum A { B = 2 } enum A { C = B * 2 }
          namespace N { export let n = 1; } namespace N { N.n++; } console.log(A.C, N.n);`,
        "src/decorator.ts": `/** Doc. */ @((_: unknown, { kind }: any) => console.log(kind)) class A {}`,
        "src/using.ts": `(Symbol as any).dispose ??= Symbol.for("Symbol.dispose");
          { using _ = { [Symbol.dispose]: () => console.log("closed") }; }`,
      },
      prints: "4 2\nclass\nclosed\n",
    },
    {
      name: `decorator metadata knows imported types, in ${type}`,
      manifest: { type },
      options: {
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        strict: false,
        strictNullChecks: false,
      },
      files: {
        "src/main.ts": decorated,
        "src/types.ts": `export enum Colour { Red } export class Service {}
          export type Id = string; export interface Shape {}`,
      },
      prints: "Service Number String Object Promise String Array\n",
      tsx: false,
    },
  ]),
  {
    name: "`.` and `..` are folders, and an alias for a package's types is passed by",
    manifest: { type: "commonjs" },
    options: { paths: { typed: ["./src/typed.d.ts"] } },
    files: {
      "src/main.ts": `import { up } from "./a/b/up"; import { here } from "./a/here";
        import { size } from "typed"; console.log(up, here, size);`,
      "src/a.ts": 'export const name = "file";',
      "src/a/index.ts": 'export const name = "folder";',
      "src/a/here.ts": 'export { name as here } from ".";',
      "src/a/b/up.ts": 'export { name as up } from "..";',
      "src/typed.d.ts": "export declare const size: number;",
      "node_modules/typed/index.js": "exports.size = 1;",
    },
    prints: "folder folder 1\n",
    // It runs the declaration file.
    tsx: false,
  },
  {
    name: "a package can load the user's files, and a file can have a `require` of its own",
    manifest: { type: "commonjs" },
    files: {
      "src/main.ts": `import { load, list } from "loader";
        console.log(load(__dirname + "/plugin").size, list(__dirname + "/plugin").length);`,
      "src/plugin.ts": `function require(size: number) { return size; } exports.size = require(1);`,
      "node_modules/loader/index.js": `exports.load = (name) => require(name);
        exports.list = (name) => Object.keys(require.extensions).filter((each) => require("fs").existsSync(name + each));`,
    },
    prints: "1 1\n",
  },
  {
    name: "an ES module may have `import … = require()`, and JavaScript a decorator within a line",
    manifest: { type: "module" },
    files: {
      "src/main.ts": 'import os = require("node:os"); import "./a.js"; console.log(typeof os.EOL);',
      "src/a.js": "const show = (_, { name }) => console.log(name); class A { @show method() {} }",
    },
    prints: "method\nstring\n",
    tsx: false,
  },
  {
    name: "import() in CommonJS loads an ES module that waits",
    manifest: { type: "commonjs" },
    files: {
      "src/main.ts": 'import("./late.mjs").then(({ value }) => console.log(value));',
      "src/late.mts": "export const value: number = await Promise.resolve(1);",
    },
    prints: "1\n",
  },
  {
    name: "with `module: commonjs`, import() of CommonJS gives its exports",
    manifest: { type: "commonjs" },
    options: { module: "commonjs" },
    files: {
      "src/main.ts": 'import("./a.js").then((a) => console.log(a.default));',
      "src/a.ts": "export default 1 as number;",
    },
    prints: "1\n",
  },
  {
    name: "JavaScript is strict only if it says so",
    manifest: { type: "commonjs" },
    options: { allowJs: false },
    files: {
      "src/main.ts": 'require("./sloppy.cjs"); require("./macro.cjs"); require("./strict.cjs");',
      "src/sloppy.cjs": "// pin-init\nconsole.log(!(function () { return this; })());",
      "src/macro.cjs": `const pin = require("pin-init"); class A extends pin.PinData {}
        () => pin.pinInit(A, {}); console.log(!(function () { return this; })());`,
      "src/strict.cjs": `#!/usr/bin/env node\n/* A licence. */ 'use strict'\nconst pin = require("pin-init");
        () => pin.pinInit(A, {}); console.log(!(function () { return this; })());`,
    },
    prints: "false\nfalse\ntrue\n",
    tsc: false,
    // With `strict` in tsconfig.json, tsx makes JavaScript strict too.
    tsx: false,
  },
  {
    name: "with no type in package.json, a file that needs CommonJS gets it",
    manifest: {},
    files: {
      "src/main.ts": `import path from "node:path"; import { a } from "./a.js";
        console.log(path.extname(__dirname), require.main === module, a);`,
      "src/a.ts": "export const a: number = 1;",
    },
    prints: " true 1\n",
  },
  {
    name: "CommonJS exports can be stubbed, and functions keep their own text",
    manifest: { type: "commonjs" },
    files: {
      "src/main.ts": `import * as a from "./a.js"; (a as any).get = () => 2;
        console.log(a.get(), eval(\`(\${() => { const inner = () => 3; return inner(); }})\`)());`,
      "src/a.ts": "export const get = (): number => 1;",
    },
    prints: "2 3\n",
    tsx: false,
  },
];

export function filesOf({ manifest, options, files }) {
  const common = { strict: true, target: "es2022", module: "nodenext", jsx: "react" };
  const compilerOptions = { ...common, allowJs: true, rootDir: "src", outDir: "dist", ...options };
  return {
    "package.json": manifest,
    "tsconfig.json": { compilerOptions, include: ["src"] },
    ...files,
  };
}
