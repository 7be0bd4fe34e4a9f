export { configure, default } from "./eslint/plugin.js";
