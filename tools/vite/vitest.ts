// Vitest looks on the disk for tests, for files to cover, and for what a test
// depends on. It has no hooks for those, so three of its methods are wrapped.

import picomatch from "picomatch";
import { type ViteDevServer } from "vite";
import { documentsOf, idOf, outputWithId } from "../bundle/plugin.js";
import { isWithin, pathFrom } from "../project/disk.js";
import type { Project } from "../project/project.js";

interface TestProject {
  readonly vite: ViteDevServer;
  globFiles(
    include: string[],
    exclude: string[],
    folder: string,
  ): Promise<string[]>;
}

interface TestFile {
  readonly project: TestProject;
  readonly moduleId: string;
}

interface Coverage {
  isIncluded(file: string, root?: string): boolean;
}

/** What we use of the argument of `configureVitest`. */
export interface VitestContext {
  readonly project: TestProject;
  readonly vitest: {
    readonly specifications: {
      getTestDependencies(
        test: TestFile,
        found?: Set<string>,
      ): Promise<Set<string>>;
    };
    initCoverageProvider(): Promise<Coverage | null | undefined>;
  };
}

export function teachVitest(
  project: Project,
  { project: tests, vitest }: VitestContext,
): void {
  const globFiles = tests.globFiles.bind(tests);
  tests.globFiles = async (include, exclude, folder) => {
    const saved = await globFiles(include, exclude, folder);
    const matches = picomatch(
      include.map((each) => each.replace(/^\.\//, "")),
      { dot: true, ignore: exclude },
    );
    const made = project.tangled.outputs
      .map((output) => idOf(project, output))
      .filter(
        (id) =>
          isWithin(folder, id) &&
          (matches(pathFrom(folder, id)) || matches(id)),
      );
    // A tangled copy of a test stands for that test, which is to run once.
    const ids = [...saved, ...made].map((file) => {
      const output = project.outputAt(file);
      return output ? idOf(project, output) : file;
    });
    return [...new Set(ids)];
  };

  const { specifications } = vitest;
  const dependenciesOf =
    specifications.getTestDependencies.bind(specifications);
  specifications.getTestDependencies = async (test, found = new Set()) => {
    await dependenciesOf(test, found);
    const server = test.project.vite.environments.ssr;
    const ids = new Set([
      (await server.pluginContainer.resolveId(test.moduleId))?.id ??
        test.moduleId,
    ]);
    for (const id of ids) {
      const output = outputWithId(project, id);
      if (output)
        for (const document of documentsOf(project, output))
          found.add(document);
      await server.transformRequest(id);
      for (const { id: imported } of server.moduleGraph.getModuleById(id)
        ?.importedModules ?? []) {
        if (!imported || imported.includes("node_modules")) continue;
        ids.add(imported);
        found.add(imported);
      }
    }
    return found;
  };

  const startCoverage = vitest.initCoverageProvider.bind(vitest);
  vitest.initCoverageProvider = async () => {
    const coverage = await startCoverage();
    if (!coverage || Object.hasOwn(coverage, "isIncluded")) return coverage;
    const isIncluded = coverage.isIncluded.bind(coverage);
    coverage.isIncluded = (file, root) => {
      const output = outputWithId(project, file);
      const isTest = /\.(test|spec)\.\w+$/.test(file);
      return (
        isIncluded(file, root) ||
        (!!output &&
          !isTest &&
          documentsOf(project, output).some((each) => isIncluded(each, root)))
      );
    };
    return coverage;
  };
}
