import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { withLock } from "../../wasm/toolchain/lock.mjs";

const name = `test-${process.pid}`;

test("holders take turns", async () => {
  const events: string[] = [];
  const work = async () => {
    events.push("in");
    await sleep(20);
    events.push("out");
  };
  await Promise.all([withLock(name, work), withLock(name, work)]);
  expect(events).toEqual(["in", "out", "in", "out"]);
});

test("a failure releases the lock", async () => {
  await expect(withLock(name, () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(await withLock(name, async () => "taken")).toBe("taken");
});

test("the lock of a process that has died is taken over", async () => {
  fs.mkdirSync(fromRoot("build"), { recursive: true });
  const { pid } = spawnSync(process.execPath, ["--version"]);
  fs.symlinkSync(String(pid), fromRoot("build", `${name}.lock`));
  expect(await withLock(name, async () => "taken")).toBe("taken");
});
