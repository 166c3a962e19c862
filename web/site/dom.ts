// Makes and finds elements. Children are nodes or plain text, never markup.

export type Child = Node | string | false | undefined;

type Listeners = {
  [Type in keyof HTMLElementEventMap as `on${Type}`]?: (event: HTMLElementEventMap[Type]) => void;
};

/** Attributes by their HTML names (`false` leaves one out), and listeners such as `onclick`. */
export type Props = Listeners & Record<string, unknown>;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Props = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(props)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value as () => void);
    else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export const button = (label: string, onclick: () => unknown, props?: Props): HTMLButtonElement =>
  h("button", { type: "button", ...props, onclick }, label);

export const textBox = (props?: Props): HTMLInputElement =>
  h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...props });

/** Radio buttons in `labels`, drawn as one bar. */
export const segments = (name: string, labels: HTMLElement[]): HTMLElement =>
  h("div", { class: "segments", role: "radiogroup", "aria-label": name }, ...labels);

export const rowOf = (head: Child, cells: Child[]): HTMLElement =>
  h("tr", {}, h("th", { scope: "row" }, head), ...cells.map((cell) => h("td", {}, cell)));

/** An empty head is a corner, above the heads of the rows. */
export function tableOf(heads: Child[], rows: Child[], props?: Props): HTMLElement {
  const cells = heads.map((head) => (head ? h("th", { scope: "col" }, head) : h("td")));
  return h("table", props, h("thead", {}, h("tr", {}, ...cells)), h("tbody", {}, ...rows));
}

/** A line that tells how some work stands. */
export function statusLine(first = "") {
  const status = h("p", { class: "note", role: "status" }, first);
  function say(message: string, kind = "note"): void {
    status.textContent = message;
    status.className = kind;
  }
  return { status, say };
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element with the id "${id}".`);
  return element as Type;
}
