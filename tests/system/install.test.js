// Real installs by npm, with its dependencies from the registry.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { manifest, tarball } from "../hosts/support/packed.js";
import { nodeIn, runIn, succeeded } from "../hosts/support/processes.js";
import { EXAMPLE } from "../hosts/support/programs.js";
import { documentedCommands, documentedFiles } from "../hosts/support/snippets.js";
import { emptyProject, root } from "../support/project.js";

/** A repository with the files of this checkout as they are now, committed or not. */
async function gitUrl() {
  const copy = emptyProject();
  const listed = await succeeded(runIn(root, "git", ["ls-files", "-zco", "--exclude-standard"]));
  for (const name of listed.stdout.split("\0")) {
    const file = path.join(root, name);
    if (name && fs.existsSync(file)) fs.cpSync(file, path.join(copy, name));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [
    ["init"],
    ["add", "."],
    [...author, "commit", "--no-gpg-sign", "-m", "all"],
  ]) {
    await succeeded(runIn(copy, "git", args));
  }
  return `git+${pathToFileURL(copy)}`;
}

test.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("the example runs when installed from %s", { timeout: 600_000 }, async (_, locate) => {
  const project = emptyProject({
    "package.json": { type: "module" },
    ...documentedFiles("tspc"),
    "src/main.ts": EXAMPLE,
  });
  const tools = ["typescript", "ts-patch"].map(
    (name) => `${name}@${manifest.devDependencies[name]}`,
  );
  await succeeded(runIn(project, "npm", ["install", "--prefer-offline", await locate(), ...tools]));
  await succeeded(runIn(project, "sh", ["-c", documentedCommands("tspc")[0]]));
  expect((await nodeIn(project, "dist/main.js")).output).toBe("24 42\n");
  const { stdout } = await succeeded(runIn(project, "npx", ["pin-init", "expand", "src/main.ts"]));
  expect(stdout).toContain("pin-init/internal");
});
