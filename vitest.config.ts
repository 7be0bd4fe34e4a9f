import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** Limits that only catch a hang: no test measures time. */
const limits = {
  testTimeout: 120_000,
  hookTimeout: 180_000,
  expect: { poll: { timeout: 30_000, interval: 25 } },
};

/** What the passes in other browsers and in editors start from. */
export const settings = { ...limits, globalSetup: "test/setup.ts" };

/** These load the library into Node, and it keeps state in its modules. */
const isolated = ["test/{board,drag,gui,page}/*.test.ts"];

/** Real installs, and walks through the whole book: `npm run test:long`. */
const long = [
  "test/package/{install,light-install}.test.ts",
  "test/browser/{page/book,board/chapters,gui/figures}.test.ts",
];

/** Installing takes minutes, and started late it would leave the other workers idle. */
class InstallFirst extends BaseSequencer {
  async sort(files) {
    const isInstall = ({ moduleId }) =>
      Number(moduleId.endsWith("/package/install.test.ts"));
    return (await super.sort(files)).toSorted(
      (a, b) => isInstall(b) - isInstall(a),
    );
  }
}

export default defineConfig({
  test: {
    ...settings,
    // A test spends part of its time waiting for a browser or a process.
    maxWorkers: 3,
    sequence: { sequencer: InstallFirst },
    projects: [
      { test: { ...limits, name: "isolated", include: isolated } },
      {
        // Sharing a worker spares each file loading TypeScript, Vite and Playwright.
        test: {
          ...limits,
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: [...isolated, ...long, "**/node_modules"],
          isolate: false,
        },
      },
      { test: { ...limits, name: "long", include: long, isolate: false } },
    ],
  },
});
