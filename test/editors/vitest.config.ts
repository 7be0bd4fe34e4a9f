import { defineConfig } from "vitest/config";
import { settings } from "../../vitest.config.js";

export default defineConfig({
  test: {
    ...settings,
    include: ["test/editors/*.editor.ts"],
    testTimeout: 600_000,
    maxWorkers: 1,
  },
});
