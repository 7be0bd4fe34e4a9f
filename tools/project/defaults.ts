export const defaultFolder = "literate";
export const defaultOut = { src: "dist/src", site: "dist/site" };
