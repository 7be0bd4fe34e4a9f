import { expect, test } from "vitest";
import { useStage } from "./support.js";

const open = useStage("test/browser/drag/react-page.ts");

test("a stage lives in a React effect, and leaves nothing when it unmounts", async () => {
  const html = "<main></main>";
  const user = await open({ html, bare: true, deviceScaleFactor: 2 });
  const { page, run, drag, hold, mouse, colorsAt } = user;
  await drag([50, 50], [150, 150]);
  await drag([150, 150], [250, 200]);
  expect(await colorsAt([150, 150], [250, 200])).toEqual(["white", "navy"]);
  expect(await page.locator("canvas").boundingBox()).toMatchObject({
    width: 400,
    height: 300,
  });
  expect(await page.getByRole("status").count()).toBe(1);
  await hold([250, 200], [100, 100]);
  await run(() => unmount());
  await mouse.up();
  expect(await page.locator("main").innerHTML()).toBe("");
});
