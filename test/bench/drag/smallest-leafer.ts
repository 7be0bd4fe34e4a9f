import { Leafer, Rect } from "leafer-ui";

const box = { x: 40, y: 40, width: 80, height: 50 };
const rect = new Rect({ ...box, fill: "crimson", draggable: true });
new Leafer({ view: "app" }).add(rect);
