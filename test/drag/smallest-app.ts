import { Stage } from "../../dist/src/index.js";

new Stage(document.querySelector("canvas")!).add({
  x: 40,
  y: 40,
  width: 80,
  height: 50,
  draw(context) {
    context.fillStyle = "crimson";
    context.fillRect(0, 0, this.width, this.height);
  },
});
