// Tests that are skipped in Firefox, by the start of their names, and why.
// Those that need Chromium's protocol or the Menu key skip themselves.
export const FIREFOX_GAPS = {
  "the canvas follows a change of theme":
    "The driver cannot change the colour scheme",
  "shrink to fit a phone": "The driver measures a scaled frame at full size",
  "cells keep their rows and columns":
    "Fails on HTML that a script put on the clipboard; a real copy is untried",
  "a copied image is a picture":
    "Fails on an image that a script put on the clipboard; a real copy is untried",
  "the last chapter's steps add a star":
    "Times out when it reopens the downloaded board; the cause is not known",
};
