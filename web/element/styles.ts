// The element's style sheet. It is constructed, since a strict policy refuses a style element.

import { lightTheme } from "../draw/theme.js";
import { COLORS } from "./page-theme.js";

const variables = COLORS.map(
  (name) => `--${name}: var(--mhmc-${name}, var(--base-${name}, ${lightTheme[name]}));`,
);
const probes = COLORS.map(
  (name) => `.probes .${name} { color: var(--${name}); outline-color: var(--${name}) }`,
);
const thumb = `box-sizing: border-box; width: 16px; height: 16px; appearance: none;
  border: 2px solid var(--accent); border-radius: 50%; background: var(--page)`;

// The plot's height follows from the width and the number of panels alone, so it never shifts.
const CSS = `
:host { display: block; min-width: 0; max-width: 100% }
:host([hidden]), [hidden] { display: none !important }
* { box-sizing: border-box }
[part=frame] {
  ${variables.join("")}
  position: relative; display: flex; flex-direction: column; height: 100%; container-type: inline-size;
  contain-intrinsic-inline-size: 720px; direction: ltr; text-align: left;
  font: 13.5px/1.4 var(--mhmc-font, ${lightTheme.fontFamily});
}
@supports not (contain-intrinsic-inline-size: 0) {
  :host::before { content: ""; display: block; width: 720px; max-width: 100% }
}
.opaque { padding: 12px; border-radius: 8px; background: var(--page) }
.layout {
  --columns: var(--narrow-columns); --rows: var(--narrow-rows); --legend: 64px;
  --height: calc(var(--rows) * (clamp(210px, 100cqw / var(--columns), var(--tallest)) + var(--strip, 0px)) + var(--legend));
  display: flex; flex-direction: column; gap: 12px 24px; height: 100%; min-height: 0; color: var(--ink);
}
[part=plot] { position: relative; flex: 1 1 auto; min-width: 0; min-height: 124px; height: var(--height) }
.gauge { position: absolute; top: 0; width: 1px; height: 0; overflow: hidden }
.gauge::before { content: ""; display: block; height: var(--height) }
[data-view=trajectory] { --strip: 56px }
[data-view=density] { --height: min(100cqw, 460px) }
[data-view=density] [part=plot] { min-height: 0 }
canvas { position: absolute; width: 100%; height: 100%; border-radius: 2px }
.failed canvas { opacity: .22; pointer-events: none }
.empty [part=plot] { border-radius: 8px; background: var(--ground) }
[part=message] {
  position: absolute; top: 50%; left: 50%; translate: -50% -50%; width: max-content;
  max-width: min(92%, 36em); max-height: 100%; padding: 12px 16px; overflow: auto;
  border: 1px solid var(--rule); border-left: 3px solid var(--divergent); border-radius: 6px;
  background: var(--page); font-size: 14px; overflow-wrap: anywhere;
}
[part=notice] {
  flex: none; max-height: 7.4em; margin: 12px 2px 0; padding-left: 10px; overflow: auto;
  border-left: 2px solid var(--muted); color: var(--ink); overflow-wrap: anywhere;
}
[part=notice] p { max-width: 60em; margin: 2px 0 }
.failed [part=notice] { visibility: hidden }
code { display: block; margin-top: 8px; white-space: pre-wrap }
mark { background: none; color: var(--divergent); text-decoration: underline; text-decoration-thickness: 2px }
.probes, [role=status] {
  position: absolute; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%);
}
.probes { background: Canvas; transition: color 1ms; forced-color-adjust: none }
.probes i { transition: outline-color 1ms }
${probes.join("")}
section {
  display: flex; flex: none; flex-wrap: wrap; align-items: center; gap: 8px 22px;
  min-width: 0; padding: 0 2px;
}
section[aria-disabled=true] { opacity: .5; pointer-events: none }
var { font: italic 1.12em/1 Georgia, "Times New Roman", serif }
[part=buttons], [role=radiogroup] { display: flex; flex: 1 1 100%; flex-wrap: wrap; gap: 6px }
[part=buttons]:has(> button:only-child) { flex: 0 1 auto; min-width: 68px }
.pair { display: flex; flex: 1 1 auto; flex-wrap: wrap; gap: 6px }
.pair button { padding: 0 8px }
button, [part=choice] {
  position: relative; display: flex; flex: 1 1 auto; align-items: center; justify-content: center;
  min-height: 34px; padding: 0 12px; border: 1px solid var(--rule); border-radius: 7px;
  background: none; color: inherit; font: inherit; white-space: nowrap; cursor: pointer;
}
button:hover, [part=choice]:hover { background: var(--rule) }
button[part~=play] {
  flex-basis: 68px; padding: 0; border-color: var(--ink); background: var(--ink); color: var(--page);
}
[part=choice]:has(:checked) { border-color: var(--magnetic); box-shadow: 0 0 0 1px var(--magnetic) inset }
[type=radio] { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; opacity: 0; cursor: inherit }
:focus-visible, [part=choice]:has(:focus-visible) { outline: 2px solid var(--magnetic); outline-offset: 2px }
[part~=slider] {
  --accent: var(--ink); display: grid; flex: 1 1 136px; grid-template: 20px auto / minmax(0, 1fr) auto;
  min-width: 0; white-space: nowrap;
}
[part~=field] { --accent: var(--magnetic) }
b { font-weight: 600; font-variant-numeric: tabular-nums }
[type=range] {
  grid-column: 1 / -1; width: 100%; height: 24px; margin: 0; appearance: none; cursor: pointer;
  touch-action: pan-y;
  background: linear-gradient(to right, var(--accent) var(--filled, 0%), var(--rule) 0) center / 100% 3px no-repeat;
}
::-webkit-slider-thumb { ${thumb} }
::-moz-range-thumb { ${thumb} }
@media (pointer: coarse) {
  button, [part=choice] { min-height: 42px }
  [type=range] { height: 32px }
}
@media (forced-colors: active) {
  [part=plot] { forced-color-adjust: none; background: var(--page); color: var(--ink) }
  [type=range] { appearance: auto }
  [part=choice]:has(:checked) { border-width: 3px }
}
@container (min-width: 520px) {
  .layout { --columns: var(--medium-columns); --rows: var(--medium-rows); --legend: 44px }
  section { padding-left: 38px }
  [part=notice] { margin-left: 38px }
  [part=buttons], [role=radiogroup] { flex: 0 1 auto }
  button[part~=play] { min-width: 68px }
  [part~=slider] { max-width: 300px }
  .many [part=buttons] { flex-basis: 100% }
  .many [part=buttons] > * { flex-grow: 0 }
}
@container (min-width: 900px) {
  .layout { --columns: var(--wide-columns); --rows: var(--wide-rows); --legend: 28px }
  .many [part=buttons] { flex-basis: auto }
  .beside [part=buttons] > * { flex-grow: 1 }
  .beside { --height: calc(488px + var(--strip, 0px)); flex-direction: row }
  .beside [part=plot] { height: auto }
  .beside [part=plot]::after { content: ""; display: block; height: var(--height); max-height: 100% }
  .beside section { align-content: start; gap: 14px; width: 232px; padding: 28px 4px 4px; overflow-y: auto }
  .beside section > * { flex: 1 1 100% }
}
.layout section [part=buttons] > button:only-child { flex-grow: 0 }
.small { font-size: 12px }
.small.opaque { padding: 4px 6px }
.small .layout { flex-direction: column; gap: 0 10px }
.small .layout section {
  align-content: start; gap: 6px 10px; width: auto; max-height: calc(24px + 30px * var(--spare-rows, 0));
  padding: 0 2px; overflow: hidden;
}
.small :is([part=buttons], .pair) { display: contents }
.small .layout :is(button, [role=radiogroup]) { order: 2; flex: none; flex-wrap: nowrap }
.small .layout button[part~=reset] { order: 1 }
.small [part~=speed] { order: 3 }
.small section:has([part~=constant]) [part~=slider]:not([part~=constant], [part~=speed]) { order: 2 }
.small :is(button, [part=choice]) { min-height: 24px; padding: 0 8px; border-radius: 5px }
.small .layout button[part~=play] { order: -1; width: 52px; min-width: 0; padding: 0 }
.small :is(:focus-visible, [part=choice]) { outline-offset: -2px }
.small .layout [part~=slider] {
  flex: 1 1 0; min-width: min(100%, 208px); grid-template: 24px / auto minmax(0, 1fr) minmax(3.2em, auto);
  align-items: center; gap: 0 6px;
}
.small .layout [part~=constant] { min-width: 124px }
.small [type=range] { grid-area: 1 / 2; height: 24px }
.aside .layout { flex-direction: row }
.aside .layout [part=plot] { height: auto }
.aside .layout section { flex-flow: column wrap; align-items: stretch; gap: 6px 24px; width: 56px; max-height: 100%; padding-top: 18px }
.aside .layout section :is(button, [role=radiogroup], [part~=slider]) { flex: none; width: 100%; min-width: 0; padding: 0 }
.aside .layout [part~=slider] { grid-template: 16px auto / minmax(0, 1fr) auto }
.aside [type=range] { grid-area: 2 / 1 / 3 / -1 }
@container (min-width: 480px) { .aside .layout section { width: 132px } }
@container (max-width: 479px) { .aside :is([part~=slider], [part~=reverse], [role=radiogroup]) { display: none } }
@container (max-width: 279px) { .small [part~=slider] { order: 3 } }
@media print {
  [part=frame] { break-inside: avoid; background: var(--page); -webkit-print-color-adjust: exact; print-color-adjust: exact }
  canvas { object-fit: contain }
  [part=buttons], [part~=speed] { display: none !important }
  .empty:not(.failed) [part=plot]::before {
    content: "This figure had not loaded when the page was printed.";
    position: absolute; inset: 12px; display: grid; place-items: center; text-align: center;
  }
}`;

// In a page with no doctype, a height of 100% reaches past a plain block to the window.
const QUIRKS = ":host { display: flex; flex-direction: column }";

const sheets = new WeakMap<Document, CSSStyleSheet>();

/** One sheet serves all the elements of a document, and no other document. */
export function adoptStyles(root: ShadowRoot): void {
  const page = root.ownerDocument;
  let sheet = sheets.get(page);
  if (!sheet) {
    sheet = new (page.defaultView ?? window).CSSStyleSheet();
    // Test environments that imitate a DOM may have no constructed sheets.
    sheet.replaceSync?.(page.compatMode === "BackCompat" ? CSS + QUIRKS : CSS);
    sheets.set(page, sheet);
  }
  root.adoptedStyleSheets = [sheet];
}
