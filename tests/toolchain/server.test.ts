import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { serve } from "../../web/scripts/server.mjs";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "mhmc-server-"));
const site = path.join(scratch, "site");
fs.mkdirSync(site);
fs.writeFileSync(path.join(site, "index.html"), "page");
fs.writeFileSync(path.join(scratch, "outside.txt"), "not part of the site");
afterAll(() => fs.rmSync(scratch, { recursive: true }));

async function start(options = {}) {
  const { url, close } = await serve(site, options);
  onTestFinished(close);
  return url;
}

test("serves the index page", async () => {
  const response = await fetch(`${await start()}?target=banana`);
  expect(response.headers.get("content-type")).toContain("text/html");
  expect(await response.text()).toBe("page");
});

test.each(["absent.js", "absent.html", "..%2Foutside.txt"])("does not find %s", async (name) => {
  expect((await fetch((await start()) + name)).status).toBe(404);
});

test("moves to a free port when its own is taken", async () => {
  const first = await start();
  const second = await start({ port: Number(new URL(first).port) });
  expect(second).not.toBe(first);
  expect((await fetch(second)).ok).toBe(true);
});

test("shows a failed rebuild in place of the page", async () => {
  const response = await fetch(await start({ beforePage: () => Promise.reject("syntax error") }));
  expect([response.status, await response.text()]).toEqual([500, "syntax error"]);
});
