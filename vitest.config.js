import pinInit from "pin-init/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [pinInit()],
  // Node 20 has no `using`.
  oxc: { target: "es2022" },
  test: {
    include: ["tests/**/*.test.{js,ts}", "examples/**/*.test.{js,ts}"],
    // Those need more than npm: see `npm run test:system`.
    exclude: ["**/node_modules/**", "tests/system/**"],
    // Many tests start a compiler.
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 180_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
