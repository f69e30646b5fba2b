import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "ioacheck/theory": here("checker/theory.ts"),
      ioacheck: here("checker/index.ts"),
      // Chevrotain's own bundle loads ten times as fast as its modules.
      chevrotain: here("node_modules/chevrotain/lib/chevrotain.mjs"),
    },
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    isolate: false,
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
