// The page: one target, seen in the chain view and the proposals view.

import type {} from "../element/index.js";
import { exhibits } from "./exhibits.js";

const [chain, proposals] = document.querySelectorAll("magnetic-hmc");

function open(target: string, caption: string): void {
  for (const figure of [chain, proposals]) {
    figure.target = target;
    for (const name of ["field", "step-size", "steps", "position"]) figure.removeAttribute(name);
  }
  document.getElementById("caption")?.replaceChildren(caption);
}

for (const [name, { label, caption }] of Object.entries(exhibits)) {
  const input = document.createElement("input");
  Object.assign(input, { type: "radio", name: "target", checked: name === "gaussian" });
  input.addEventListener("change", () => open(name, caption));
  if (input.checked) open(name, caption);
  const choice = document.createElement("label");
  choice.append(input, label);
  document.getElementById("targets")?.append(choice);
}

chain.addEventListener("change", ({ detail: { speed, ...shared } }) => {
  Object.assign(proposals, shared);
});
