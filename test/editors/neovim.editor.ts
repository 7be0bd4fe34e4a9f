import { join } from "node:path";
import { expect, test } from "vitest";
import { flag, flagProject, programAt, waving } from "./support.js";

test("in Neovim, with the settings that init wrote", async () => {
  const disk = await flagProject();
  const script = join(import.meta.dirname, "neovim.lua");
  const { status, stdout, stderr } = await disk.run(
    programAt("NVIM_PATH"),
    ["--headless", "--clean", "-n", "-l", script],
    { env: { XDG_STATE_HOME: disk.at(".state") } },
  );
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    problems: ["8:36 TS2551"],
    hover: expect.stringMatching(/Flag.width: number[^]*How far the cloth/),
    completions: ["wave", "width"],
    definition: "  span = 40;",
  });
  expect(disk.read("literate/flag.md")).toBe(flag.replace("width", "span"));
  expect(disk.read("literate/waving.md")).toBe(waving.replace("widht", "span"));
  expect(disk.read("src/main.ts")).toContain("new Flag().span =");
});
