export {
  literate,
  literate as default,
  type LiterateOptions,
} from "./vite/plugin.js";
