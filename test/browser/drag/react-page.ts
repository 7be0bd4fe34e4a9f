// The recipe for React from the revisited chapter.
import { createElement, useEffect, useRef } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import "./page.js";

function Pond({ shapes, onDrop }) {
  const canvas = useRef(null);
  useEffect(() => {
    const stage = new library.Stage(canvas.current);
    stage.addAll(shapes.map((shape) => ({ ...shape })));
    stage.on("drop", onDrop);
    return () => stage.dispose();
  }, [shapes, onDrop]);
  return createElement("canvas", { ref: canvas, width: 400, height: 300 });
}

const root = createRoot(document.querySelector("main"));

/** Each drop renders again, so the stage is replaced from its own listener. */
function show(shapes) {
  const onDrop = ({ shape }) => show([shape]);
  flushSync(() => root.render(createElement(Pond, { shapes, onDrop })));
}

show([box("navy", 40, 40)]);
window.unmount = () => root.unmount();
