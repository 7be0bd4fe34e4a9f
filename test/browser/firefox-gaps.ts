// Tests that are skipped in Firefox, by the start of their names, and why.
// Those that need Chromium's protocol or the Menu key skip themselves.
export const FIREFOX_GAPS = {
  "the canvas follows a change of theme":
    "The driver cannot change the colour scheme",
  "shrink to fit a phone": "The driver measures a scaled frame at full size",
  "a copied image is a picture":
    "A Firefox with no window has no images on its clipboard",
};
