import { configuration } from "../hosts/support/host.js";
import { edited } from "../hosts/support/snippets.js";
import { testVite } from "../hosts/support/vite.js";
import { fileOf } from "./support/tools.js";

// The fixtures read the names of classes, and its esbuild changes one.
const config = edited(
  configuration("Vite")["vite.config.js"],
  "oxc: {",
  "esbuild: { keepNames: true,",
);

// It reads CommonJS only in node_modules.
testVite({ "vite.config.js": config }, { vite: fileOf("vite-oldest") }, [
  "common.cts",
  "required.cjs",
]);
