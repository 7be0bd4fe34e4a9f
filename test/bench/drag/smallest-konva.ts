import Konva from "konva/lib/Core";
import { Rect } from "konva/lib/shapes/Rect";

const stage = new Konva.Stage({ container: "app", width: 300, height: 150 });
const box = { x: 40, y: 40, width: 80, height: 50 };
const rect = new Rect({ ...box, fill: "crimson", draggable: true });
stage.add(new Konva.Layer().add(rect));
