import { defineConfig } from "vitest/config";
import shared from "../../vitest.config.js";

export default defineConfig({
  test: {
    ...shared.test,
    include: ["test/editors/*.editor.ts"],
    testTimeout: 600_000,
    maxWorkers: 1,
  },
});
