// Pages built by Vite, in headless Chromium. Set CHROMIUM if it is not on the PATH.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { appFiles, appFixtures } from "../hosts/support/app.js";
import { configuration } from "../hosts/support/host.js";
import { packagesOf, packedProject } from "../hosts/support/packed.js";
import { nodeIn, startNode, succeeded } from "../hosts/support/processes.js";
import { MISTAKEN, expectMistakeReported } from "../hosts/support/programs.js";
import { edited } from "../hosts/support/snippets.js";
import { expectAllPassed } from "../support/cases.js";

const VITE = "node_modules/vite/bin/vite.js";
const PAGE = '<!doctype html><body><script type="module" src="/src/main.ts"></script></body>';
const HEADERS = {
  "Content-Security-Policy": "default-src 'self'",
  // For SharedArrayBuffer.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

let browser;
beforeAll(async () => {
  const find = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? find(),
    args: ["--disable-gpu", "--disable-quic"],
  });
});
afterAll(() => browser?.close());

function projectOf(heading, files, ...packages) {
  const config = configuration(heading)["vite.config.js"];
  const preview = `preview: ${JSON.stringify({ headers: HEADERS })}, $&`;
  return packedProject(
    { "vite.config.js": edited(config, "plugins:", preview), "index.html": PAGE, ...files },
    packagesOf("tests/system", "vite", ...packages),
  );
}

/** Serves a project with `vite dev` or `vite preview`, and gives the first thing its page logs. */
async function loggedBy(project, command) {
  const server = startNode(project, VITE, command, "--host", "127.0.0.1", "--port", "0");
  const [origin] = /http:\S+\//.exec(await server.until(/http:\S+\/\n/));
  const page = await browser.newPage();
  const logged = new Promise((resolve, reject) => {
    page.on("console", (message) => message.type() === "log" && resolve(message.text()));
    page.on("pageerror", reject);
  });
  const [text] = await Promise.all([
    logged,
    page.goto(origin, { timeout: 0, waitUntil: "commit" }),
  ]);
  await page.close();
  return text;
}

test("the fixtures pass under a content security policy that forbids eval", async () => {
  const files = appFiles();
  // The page runs nothing unless the policy is in force.
  const guard = 'let allowed = false; try { allowed = new Function("return true")(); } catch {}';
  files["src/main.ts"] = edited(
    files["src/main.ts"],
    "runCases(",
    `${guard}
    if (allowed) throw new Error("eval is allowed"); $&`,
  );
  const project = projectOf("Vite", files);
  // Fixtures read class names in messages.
  await succeeded(nodeIn(project, VITE, "build", "--minify", "false"));
  const stdout = await loggedBy(project, "preview");
  expectAllPassed({ status: 0, stdout }, appFixtures);
});

const SHARED = `import { Box, PinData, from, pinInit } from "pin-init";
class Greeting extends PinData<{ readonly held: Disposable | null; text: string }> {}`;
const INSTANCE =
  'const greeting = Box.pinInit(pinInit(Greeting, { held: from(null), text: "hello" }));';

describe.each([
  {
    name: "Vue",
    packages: ["vue", "@vitejs/plugin-vue"],
    file: "main.vue",
    mount: 'import { createApp } from "vue"; createApp(App).mount(document.body);',
    component: `<template><p>{{ greeting.text }} 🙂</p></template>
      <script setup lang="ts">${INSTANCE}</script>
      <script lang="ts">${SHARED}</script>
      <style scoped>p { color: red }</style>`,
  },
  {
    name: "Svelte",
    packages: ["svelte", "@sveltejs/vite-plugin-svelte"],
    file: "main.svelte",
    mount: 'import { mount } from "svelte"; mount(App, { target: document.body });',
    component: `<script module lang="ts">${SHARED}</script>
      <script lang="ts">${INSTANCE}</script>
      <p>{greeting.text} 🙂</p>
      <style>p { color: red }</style>`,
  },
])("$name", ({ name, packages, file, mount, component }) => {
  const main = `import App from "./${file}"; import raw from "./${file}?raw"; ${mount}
    console.log(document.querySelector("p").textContent, raw.includes("pinInit(Greeting"));`;
  const projectWith = (source) =>
    projectOf(name, { "src/main.ts": main, [`src/${file}`]: source }, ...packages);

  test("a component renders, built and from the dev server", async () => {
    const project = projectWith(component);
    await succeeded(nodeIn(project, VITE, "build"));
    expect(await loggedBy(project, "preview")).toBe("hello 🙂 true");
    expect(await loggedBy(project, "dev")).toBe("hello 🙂 true");
  });

  test("an error has its place in the component", async () => {
    const project = projectWith(`<script lang="ts">${MISTAKEN}</script>`);
    expectMistakeReported(await nodeIn(project, VITE, "build"));
  });
});
