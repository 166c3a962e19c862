// CSS colours as red, green and blue. The browser does the parsing.

type Pixels = CanvasRenderingContext2D;

let scratch: Pixels | null | undefined;

function pixelsOf(count: number, styles: (pen: Pixels) => Pixels["fillStyle"][]): number[][] {
  scratch ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!scratch) return [[255, 255, 255]];
  scratch.clearRect(0, 0, count, 1);
  for (const style of styles(scratch)) {
    scratch.fillStyle = style;
    scratch.fillRect(0, 0, count, 1);
  }
  const { data } = scratch.getImageData(0, 0, count, 1);
  return Array.from({ length: count }, (_, i) => [...data.subarray(4 * i, 4 * i + 3)]);
}

/** Lays colours over one another. */
export const blend = (...colors: string[]): number[] => pixelsOf(1, () => colors)[0];

/** `count` colours from one to another. */
export function shades(low: string, high: string, count: number): number[][] {
  return pixelsOf(count, (pen) => {
    const gradient = pen.createLinearGradient(0.5, 0, count - 0.5, 0);
    gradient.addColorStop(0, low);
    gradient.addColorStop(1, high);
    return [gradient];
  });
}
