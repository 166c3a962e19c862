// The field as a matrix. Editing G[i][j] also sets G[j][i], so G stays antisymmetric.

import type { FigureSettings } from "../../api.js";
import { button, h, rowOf } from "../../dom.js";
import { followTarget } from "../figure-state.js";
import { formulasOf } from "../panels.js";
import type { Playground } from "../store.js";

const LARGEST = 12;

type Plane = readonly [i: number, j: number, strength: number];

/** `pattern` holds the planes that a field of 1 stands for. */
function matrixOf({ field, position }: FigureSettings, pattern: number[][]): number[][] {
  if (Array.isArray(field)) return field.map((row) => Array.from(row));
  const { vector, planes = [] } = Object(field) as { vector?: number[]; planes?: Plane[] };
  const entries: Plane[] = [...planes];
  if (vector) entries.push([1, 2, vector[0]], [2, 0, vector[1]], [0, 1, vector[2]]);
  if (typeof field === "number")
    entries.push(...pattern.map(([i, j, unit]): Plane => [i, j, unit * field]));
  const matrix = position.map(() => position.map(() => 0));
  for (const [i, j, strength] of entries) {
    matrix[i][j] += strength;
    matrix[j][i] -= strength;
  }
  return matrix;
}

export function createMatrixEditor(page: Playground): HTMLElement {
  const { figure } = page;
  const grid = h("div", { class: "matrix" });
  const note = h("p", { class: "note", role: "status" });
  const restore = button("Restore the suggested field", () => page.edit({ field: undefined }));
  const title = h("h3", {}, "The field as a matrix ", h("var", {}, "G"));
  const editor = h("div", { class: "matrix-editor" }, title, grid, note, restore);
  let cells: HTMLInputElement[][] = [];
  let shownNames = "";
  let pattern: number[][] = [];

  function edit(i: number, j: number): void {
    const { settings } = figure;
    const value = cells[i][j].valueAsNumber;
    cells[i][j].setAttribute("aria-invalid", `${!Number.isFinite(value)}`);
    if (!settings || !Number.isFinite(value)) return;
    const matrix = matrixOf(settings, pattern);
    [matrix[i][j], matrix[j][i]] = [value, -value];
    // A vector stays one, and so keeps its slider.
    const isVector = "vector" in Object(settings.field);
    figure.field = isVector ? { vector: [matrix[1][2], matrix[2][0], matrix[0][1]] } : matrix;
  }

  function show(): void {
    const { settings } = figure;
    // In the plane, the matrix would only repeat g.
    const isStrength = settings?.position.length === 2 && typeof settings.field === "number";
    editor.hidden = isStrength || formulasOf(settings?.field).length > 0;
    restore.hidden = typeof figure.field !== "object";
    if (settings?.position.length !== cells.length) return;
    matrixOf(settings, pattern).forEach((row, i) => {
      row.forEach((value, j) => {
        const cell = cells[i][j];
        // Rewriting "0." as "0" would get in the way of typing.
        if (cell.valueAsNumber !== value) cell.valueAsNumber = value;
        cell.classList.toggle("nil", value === 0);
        cell.removeAttribute("aria-invalid");
      });
    });
  }

  function build(names: readonly string[]): void {
    const fits = names.length <= LARGEST;
    note.textContent = fits
      ? "Each entry turns momentum in one plane. Its mirror image follows, with the opposite sign."
      : `The editor holds up to ${LARGEST} coordinates, and this target has ${names.length}.`;
    const offered = fits ? names : [];
    cells = offered.map((row, i) =>
      offered.map((column, j) =>
        h("input", {
          type: "number",
          step: "any",
          disabled: i === j,
          "aria-label": `G ${row}, ${column}`,
          oninput: () => edit(i, j),
          onblur: show,
        }),
      ),
    );
    const head = h("tr", {}, h("td"), ...offered.map((name) => h("th", { scope: "col" }, name)));
    const rows = cells.map((row, i) => rowOf(offered[i], row));
    grid.replaceChildren(fits ? h("table", {}, head, ...rows) : "");
  }

  followTarget(figure, ({ names, fieldPattern = [] }) => {
    pattern = fieldPattern;
    if (shownNames !== names.join()) build(names);
    shownNames = names.join();
    show();
  });
  page.follow(show);
  return editor;
}
