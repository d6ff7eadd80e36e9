// The tests set each host up with the text that the set-up page tells users to write.
import { read } from "../../support/project.js";

function blocksUnder(heading) {
  const sections = read("docs/setup.md").split(/^##+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`docs/setup.md has no section "${heading}".`);
  return [...section.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, kind, text]) => ({
    kind,
    text,
  }));
}

/** The files of a section. A block names its file in a comment on its first line. */
export function documentedFiles(heading) {
  return Object.fromEntries(
    blocksUnder(heading).flatMap(({ kind, text }) => {
      const name = kind !== "sh" && /^(?:\/\/|#) (\S+)\n/.exec(text)?.[1];
      return name ? [[name, text]] : [];
    }),
  );
}

/** The shell commands of a section. */
export function documentedCommands(heading) {
  return blocksUnder(heading)
    .filter(({ kind }) => kind === "sh")
    .flatMap(({ text }) => text.trim().split("\n"));
}

/** `replace` that fails if there is nothing to replace. */
export function edited(text, pattern, replacement) {
  const result = text.replace(pattern, replacement);
  if (result === text) throw new Error(`${pattern} is not in:\n${text}`);
  return result;
}

/** The documented tsconfig.json, with more compiler options and more keys in the plugin entry. */
export function tsconfig(options = {}, entry = {}) {
  const text = documentedFiles("tspc")["tsconfig.json"];
  const config = JSON.parse(text.replace(/^\/\/.*|,(?=\s*[}\]])/g, ""));
  Object.assign(config.compilerOptions.plugins[0], entry);
  Object.assign(config.compilerOptions, options);
  return config;
}
