import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

// Tests that need Debian packages or large binaries.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["tests/system/**/*.test.{js,ts}"],
    globalSetup: ["tests/system/support/install-nodes.js"],
    exclude: ["**/node_modules/**"],
  },
});
