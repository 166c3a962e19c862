// Records the figure as a video clip.

import type { Figure } from "../../api.js";

export const LONGEST_CLIP_SECONDS = 30;
const FRAME_RATE = 30;
const BITS_PER_SECOND = 6_000_000;
const TYPES = ["video/webm;codecs=vp8", "video/webm", "video/mp4"];

export interface Recording {
  stop(): void;
  /** Settles once the recording is stopped, or reaches its limit. */
  clip: Promise<Blob>;
}

export function record(figure: Figure): Recording {
  const canRecord = "MediaRecorder" in window && "captureStream" in HTMLCanvasElement.prototype;
  const mimeType = canRecord && TYPES.find((type) => MediaRecorder.isTypeSupported(type));
  if (!mimeType) throw new Error("This browser cannot record video. Save a PNG or an SVG instead.");

  const stream = figure.captureStream(FRAME_RATE);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: BITS_PER_SECOND });
  const stop = () => recorder.state !== "inactive" && recorder.stop();
  const timer = setTimeout(stop, 1000 * LONGEST_CLIP_SECONDS);
  const parts: Blob[] = [];
  recorder.addEventListener("dataavailable", ({ data }) => parts.push(data));
  const clip = new Promise<Blob>((resolve, reject) => {
    recorder.addEventListener("error", () => reject(new Error("The browser's recorder failed.")));
    recorder.addEventListener("stop", () => {
      const blob = new Blob(parts, { type: mimeType.split(";")[0] });
      if (blob.size > 0) resolve(blob);
      else reject(new Error("The clip is empty. Record for longer, with the figure in sight."));
    });
    recorder.start();
  }).finally(() => {
    clearTimeout(timer);
    for (const track of stream.getTracks()) track.stop();
  });
  return { stop, clip };
}
