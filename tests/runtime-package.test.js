// The tarball of `npm run pack:runtime`, alone and beside pin-init.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { packedProject } from "./hosts/support/packed.js";
import { cliIn, nodeIn, succeeded } from "./hosts/support/processes.js";
import { compilers, emptyProject, node, root, writeFiles } from "./support/project.js";

let tarball;
beforeAll(async () => {
  const folder = emptyProject();
  tarball = path.join(folder, (await node(["scripts/pack-runtime.js", folder])).stdout.trim());
});

function install(project) {
  const installed = path.join(project, "node_modules/pin-init-runtime");
  fs.mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1"], { cwd: installed });
  return installed;
}

const tsconfig = (more) => ({
  compilerOptions: {
    strict: true,
    target: "es2022",
    module: "nodenext",
    lib: ["es2023"],
    types: ["node"],
    typeRoots: [path.join(root, "node_modules/@types")],
    ...more,
  },
});

test("it has the runtime entries only, no dependencies, and under 600 kB", () => {
  const installed = install(emptyProject());
  const { exports, dependencies, bin } = JSON.parse(fs.readFileSync(`${installed}/package.json`));
  expect([Object.keys(exports).join(" "), dependencies, bin]).toEqual([
    ". ./sync ./memory ./koffi ./node ./internal ./package.json",
    undefined,
    undefined,
  ]);
  const files = fs
    .readdirSync(installed, { recursive: true })
    .map((file) => fs.statSync(path.join(installed, file)));
  expect(files.reduce((sum, file) => sum + file.size, 0)).toBeLessThan(600_000);
});

test.each(["mts", "cts"])("alone, it type-checks and runs as .%s", async (extension) => {
  const project = emptyProject({
    "tsconfig.json": tsconfig(),
    [`main.${extension}`]: `import { Box, assemble, initZeroed } from "pin-init-runtime";
      import { struct, u32 } from "pin-init-runtime/memory";
      import { tempDir } from "pin-init-runtime/node";
      import { CMutex } from "pin-init-runtime/sync";
      void (async () => {
        await using app = await assemble(async ({ own }) => ({ dir: await own(tempDir()), lock: own(CMutex.new(1)) }));
        console.log(typeof app.dir.path, app.lock.tryLock()?.value, Box.init(initZeroed(struct({ n: u32 }))).n);
      })();`,
  });
  install(project);
  await succeeded(nodeIn(project, compilers[7]));
  expect((await nodeIn(project, `main.${extension[0]}js`)).output).toBe("string 1 0\n");
});

test("a library that is expanded against it works with an application on pin-init", async () => {
  const project = packedProject({
    "tsconfig.json": tsconfig({
      declaration: true,
      outDir: "node_modules/lib",
      rootDir: "src",
      skipLibCheck: true,
    }),
    "node_modules/lib/package.json": { type: "module", exports: "./index.js" },
    "src/index.ts": `import { AsyncPinData, assemble, asyncPinInit, from } from "pin-init-runtime";
      export class Door extends AsyncPinData<{ readonly lock: string }> {
        static new = (close: (name: string) => unknown) => asyncPinInit(Door, { lock: from("lock", close) });
      }
      export const house = () => assemble(async ({ own }) => ({ door: await own(Door.new(console.log)) }));`,
  });
  install(project);
  await succeeded(nodeIn(project, compilers[7]));
  await succeeded(cliIn(project, "expand", "--write", "node_modules/lib"));
  const shipped = fs.readFileSync(path.join(project, "node_modules/lib/index.js"), "utf8");
  expect(shipped.match(/"pin-init[^"]*"/g).toSorted()).toEqual([
    '"pin-init-runtime"',
    '"pin-init-runtime/internal"',
  ]);

  writeFiles(project, {
    "main.js": `import { OwnedMap, assemble } from "pin-init";
      import { Door, house } from "lib";
      const houses = new OwnedMap();
      await (await houses.open(1, house))[Symbol.asyncDispose]();
      console.log(houses.size);
      const app = await assemble(async ({ own }) => ({ front: await own(Door.new(() => new Promise(() => {}))) }), { grace: 1 });
      await app[Symbol.asyncDispose]().catch((error) => console.log(error.message));
      const theirs = (await import("pin-init-runtime")).assemble;
      await houses.open(2, () => theirs(({ defer }) => (defer(() => houses.delete(2)), {})));
      const inner = await theirs(({ own }) => ({ map: own(houses), gate: own({}, () => new Promise(() => {}), () => console.log("force")) }));
      const outer = await assemble(({ own }) => ({ inner: own(inner) }), { grace: 20 });
      await outer[Symbol.asyncDispose]().catch((error) => console.log(error.message, houses.size));`,
  });
  expect((await nodeIn(project, "main.js")).output).toMatch(
    /^lock\n0\n.*lock is stuck.*\nforce\ninner.gate is stuck.* 0\n$/,
  );
});
