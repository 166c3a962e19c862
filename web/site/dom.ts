// Makes elements and formats numbers. Children are nodes or plain text, never markup.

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

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element with the id "${id}".`);
  return element as Type;
}

export const round = (value: number, digits = 3): number => Number(value.toPrecision(digits));

/** With a true minus sign and thousands marked; a dash for what cannot be told. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  const isExtreme = Number.isFinite(value) && value !== 0 && (size < 1e-4 || size >= 1e9);
  const text = isExtreme
    ? value.toExponential(digits - 1)
    : (value + 0).toLocaleString("en", { maximumSignificantDigits: digits });
  return text.replaceAll("-", "−");
}

export const formatCount = (count: number): string =>
  Number.isNaN(count) ? "–" : Math.round(count).toLocaleString("en");

export const formatPercent = (share: number): string =>
  Number.isNaN(share) ? "–" : `${Number((100 * share).toFixed(share > 0.99 ? 1 : 0))}%`;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
