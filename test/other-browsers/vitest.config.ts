// `npm run test:browsers [-- --project firefox|webkit] [FILE…]`
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { settings } from "../../vitest.config.js";

const root = resolve(import.meta.dirname, "../..");
const shared = { ...settings, root, maxWorkers: 1 };

export default defineConfig({
  root,
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: "firefox",
          env: { TEST_BROWSER: "firefox" },
          include: [
            "test/browser/{drag-and-drop,exercises}.test.ts",
            "test/browser/{drag,board}/*.test.ts",
            "test/browser/page/{editing,console,exercise,types}.test.ts",
          ],
        },
      },
      {
        test: {
          ...shared,
          name: "webkit",
          include: ["test/other-browsers/webkit.pass.ts"],
        },
      },
    ],
  },
});
