/** A script that compiles src/ to dist/ with the project's Babel and its configuration. */
export const BABEL_BUILD = `const fs = require("node:fs"), path = require("node:path"), babel = require("@babel/core");
  for (const name of fs.readdirSync("src", { recursive: true }).filter((each) => path.extname(each))) {
    const source = path.resolve("src", name), output = path.join("dist", name.replace(/tsx?$/, "js"));
    const { code } = babel.transformFileSync(source, { sourceMaps: "inline", sourceFileName: source });
    fs.mkdirSync(path.dirname(output), { recursive: true });
    fs.writeFileSync(output, code);
  }`;
