// Runs in the page, and gives the book's recipe for React what it imports.
import * as React from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import "./page.js";

const root = createRoot(document.querySelector("main"));
const stages = [];

class Stage extends library.Stage {
  constructor(...args) {
    super(...args);
    stages.push(this);
  }
}

/** Each drop renders again, so the stage is replaced from its own listener. */
function show(shapes, strict) {
  const onDrop = ({ shape }) => show([shape], strict);
  const pond = React.createElement(Pond, { shapes, onDrop });
  const mode = strict ? React.StrictMode : React.Fragment;
  flushSync(() => root.render(React.createElement(mode, null, pond)));
}

const { useEffect, useRef } = React;
const unmount = () => root.unmount();
Object.assign(window, { React, useEffect, useRef, Stage });
Object.assign(window, { stages, show, unmount });
