import { harness } from "./harness.js";
import { bare } from "./bare.js";
import { drawAll } from "./scene.js";

export const bench = harness(bare(drawAll));
