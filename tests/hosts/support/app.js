// One application for every host: the behaviour fixtures, and files that have broken other macros.
import { runnerFor } from "../../support/cases.js";
import { fixturesIn, read } from "../../support/project.js";

/** The barrel file of the application. */
export const SOURCES = ["./src/lib/index.ts"];

const NAMED = 'import { Box, PinData, from, pinInit } from "pin-init";';
const NAMES = "{ Box, PinData, from, pinInit }";

function usingMacro({ head = NAMED, prefix = "", typed = true, exported = "export const make =" }) {
  const fields = typed ? "<{ readonly held: Disposable; text: string }>" : "";
  return `${head}
class Holder extends ${prefix}PinData${fields} {}
${exported} (held${typed ? ": Disposable" : ""}) => /* 🙂 */ ${prefix}Box.pinInit(
  ${prefix}pinInit(Holder, { text: "🙂", held: ${prefix}from(held) }),
);
`;
}

const AWKWARD = {
  "namespace.ts": usingMacro({ head: 'import * as pin from "pin-init";', prefix: "pin." }),
  "barrel.ts": usingMacro({ head: `import ${NAMES} from "../lib/index.js";` }),
  "directive.ts": usingMacro({ head: `"use client";\n${NAMED}` }),
  "saved on windows.ts": `\uFEFF${usingMacro({}).replaceAll("\n", "\r\n")}`,
  "view.tsx": usingMacro({}),
  "plain.js": usingMacro({ typed: false }),
  "module.mts": usingMacro({}),
  "common.cts": usingMacro({}),
  "required.cjs": usingMacro({
    head: `"use strict";\nconst ${NAMES} = require("pin-init");`,
    typed: false,
    exported: "exports.make =",
  }),
};

function casesFor(names) {
  const emitted = (name) => name.replace(/\.([cm]?)tsx?$/, ".$1js");
  return [
    'import { Resource, happened, same } from "./support.js";',
    ...names.map((name, index) => `import { make as make${index} } from "./odd/${emitted(name)}";`),
    "const check = (make: (held: Disposable) => any) => () => {",
    '  { using holder = make(new Resource("a")); same(holder.text, "🙂"); }',
    '  happened("open a", "close a");',
    "};",
    `export default { ${names.map((name, index) => `"${name}": check(make${index})`)} };`,
  ].join("\n");
}

const shared = [...fixturesIn("behaviour"), ...fixturesIn("codegen")];

/** For `expectAllPassed`. */
export const appFixtures = [...shared, "fixtures/odd.ts"];

/** The files of the application, which starts at src/main.ts. `without` names odd files to omit. */
export function appFiles(without = []) {
  const names = Object.keys(AWKWARD).filter((name) => !without.includes(name));
  return Object.fromEntries([
    ["src/main.ts", runnerFor(appFixtures)],
    ["src/odd.ts", casesFor(names)],
    ["src/lib/index.ts", `export ${NAMES} from "pin-init";`],
    ...names.map((name) => [`src/odd/${name}`, AWKWARD[name]]),
    ...["fixtures/support.ts", ...shared].map((file) => [file.replace(/^\w+/, "src"), read(file)]),
  ]);
}
