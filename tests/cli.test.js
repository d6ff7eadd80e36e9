import { expand } from "pin-init/expand";
import { beforeAll, expect, test } from "vitest";
import { manifest, packedProject } from "./hosts/support/packed.js";
import { cliIn, cliOf, runIn } from "./hosts/support/processes.js";
import { CORRECTED, MISTAKEN, expectMistakeReported } from "./hosts/support/programs.js";
import { read, writeFiles } from "./support/project.js";

const SOURCE = `// café 🙂\n${CORRECTED}`;
const EXPANDED = expand(SOURCE, "main.ts").code;
const utf16 = (text) => Buffer.from(text, "utf16le");

let project;
beforeAll(() => void (project = packedProject()));

function expandFile(content, ...flags) {
  writeFiles(project, { "main.ts": content });
  return cliIn(project, "expand", "main.ts", ...flags);
}

test("--version prints the version", async () => {
  const { status, stdout } = await cliIn(project, "--version");
  expect([status, stdout]).toEqual([0, `${manifest.version}\n`]);
});

test("--help and the reference name the same flags", async () => {
  const flagsIn = (text) => new Set(text.match(/--[a-z][a-z-]+/g));
  const { status, stdout } = await cliIn(project, "--help");
  expect(status).toBe(0);
  expect(flagsIn(stdout)).toEqual(flagsIn(read("docs/cli.md")));
});

test.each([
  [[], "Name a command"],
  [["expnad"], 'no command "expnad"'],
  [["expand"], "expand takes one file"],
  [["expand", "a.ts", "b.ts"], "expand takes one file"],
  [["expand", "--write"], "needs a folder"],
  [["expand", "--fast", "a.ts"], "Unknown option '--fast'"],
  [["expand", "a.ts", "--source"], "argument missing"],
  [["expand", "a.ts", "--source="], "--source needs a module"],
  [["expand", "a.ts", "-p", "."], "--project is for check"],
  [["expand", "missing.ts"], "Cannot read missing.ts: there is no such file"],
  [["expand", "node_modules"], "it is a folder"],
  [["check", "--write"], "are for expand"],
  [["check", "a.ts"], "check takes no file"],
])("%j is refused in one line, with code 2", async (args, reason) => {
  const { status, stdout, stderr } = await cliIn(project, ...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^pin-init: .*\n$/);
  expect(stderr).toContain(reason);
});

test.each([
  ["UTF-8", SOURCE, EXPANDED],
  ["UTF-8 with a byte-order mark", `\uFEFF${SOURCE}`, EXPANDED],
  ["UTF-16LE", utf16(`\uFEFF${SOURCE}`), EXPANDED],
  ["UTF-16BE", utf16(`\uFEFF${SOURCE}`).swap16(), EXPANDED],
  ["CRLF", SOURCE.replaceAll("\n", "\r\n"), EXPANDED.replaceAll("\n", "\r\n")],
  ["a file with no macro", "\uFEFFlet a;", "let a;"],
  ["an empty file", "", ""],
])("expand reads %s", async (_, content, stdout) => {
  expect(await expandFile(content)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test.each([
  ["a legacy code page", Buffer.from(`\n// café\n${CORRECTED}`, "latin1"), "main.ts:2 has bytes"],
  ["UTF-16 with no mark", utf16(SOURCE), "UTF-16 with no byte-order mark"],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), "UTF-32"],
])("expand refuses %s", async (_, content, reason) => {
  const { status, stderr } = await expandFile(content);
  expect(status).toBe(2);
  expect(stderr).toContain(reason);
});

test("--source and --no-optimize reach the transformer", async () => {
  const source = CORRECTED.replace('"pin-init"', '"./pin.js"');
  const options = { sources: ["./pin.ts"], optimize: false };
  const flags = ["--source", "other", "--source", "./pin.ts", "--no-optimize"];
  const { stdout } = await expandFile(source, ...flags);
  expect(stdout).toBe(expand(source, "main.ts", options).code);
  expect(stdout).toContain("__pin.pinRecipe(");
});

test.each([
  ["a clean file", MISTAKEN],
  ["a file from Windows", utf16(`\uFEFF${MISTAKEN.replaceAll("\n", "\r\n")}`)],
])("an error in %s has a code frame and code 1", async (_, content) => {
  const result = await expandFile(content);
  expectMistakeReported(result);
  expect([result.status, result.stdout]).toEqual([1, ""]);
});

test("a syntax error is reported", async () => {
  const { status, stderr } = await expandFile(CORRECTED.replace("first: 1", "first: 1 1"));
  expect(status).toBe(1);
  expect(stderr).toMatch(/^main\.ts:5:62 - error \d+: \[syntax-error\]/);
});

test.each([
  [undefined, false],
  ["0", false],
  ["1", true],
])("in a pipe, FORCE_COLOR=%s gives colour: %s", async (FORCE_COLOR, coloured) => {
  writeFiles(project, { "main.ts": MISTAKEN });
  const args = [cliOf(project), "expand", "main.ts"];
  const { stderr } = await runIn(project, process.execPath, args, {
    NO_COLOR: undefined,
    FORCE_COLOR,
  });
  expect(stderr.includes("\u001B[")).toBe(coloured);
});

test("a reader may close the pipe early", async () => {
  writeFiles(project, { "long.ts": "// a line\n".repeat(100_000) });
  const script = '"$0" "$1" expand long.ts | head -n 1';
  const { output } = await runIn(project, "sh", ["-c", script, process.execPath, cliOf(project)]);
  expect(output).toBe("// a line\n");
});
