// Stored links replay their draws, so with a given step size, length and start these bits are fixed.
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { sample } from "../../web/api/index.ts";
import { readFixture } from "./support.ts";

// The hashes are those of version 0.1.0. They are never to be made anew.
const runs = readFixture("replays.json");

test.each(runs)("$name", async ({ options, hash }) => {
  const fit = await sample({ chains: 5, draws: 200, seed: 8, ...options });
  const digest = createHash("sha256");
  for (const name of fit.names) digest.update(fit.draws(name));
  digest.update(fit.statistics().energy);
  expect(digest.digest("hex").slice(0, 16)).toBe(hash);
});
