import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { findProgram } from "../../wasm/toolchain/commands.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";

const present = { name: "CMake", apt: "cmake", isPresent: () => true };
const absent = { name: "Eigen", apt: "libeigen3-dev", isPresent: () => false };

// The only folder on PATH, so that the real apt-get and sudo are out of reach.
let bin: string;

function addFakeProgram(name: string, body = "") {
  const script = `#!/bin/sh\necho "${name} $*" >> "${bin}/calls"\n${body}\n`;
  fs.writeFileSync(path.join(bin, name), script, { mode: 0o755 });
}

const calls = () => fs.readFileSync(path.join(bin, "calls"), "utf8").trim().split("\n");
const becomeUser = (id: number) => vi.spyOn(process, "getuid").mockReturnValue(id);

beforeEach(() => {
  bin = fs.mkdtempSync(path.join(os.tmpdir(), "mhmc-setup-"));
  fs.symlinkSync(findProgram("env"), path.join(bin, "env"));
  vi.stubEnv("PATH", bin);
  vi.spyOn(console, "log").mockImplementation(() => {});
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  fs.rmSync(bin, { recursive: true });
});

test("runs nothing when nothing is missing", async () => {
  addFakeProgram("apt-get");
  await setUp([present]);
  expect(fs.existsSync(path.join(bin, "calls"))).toBe(false);
});

test("as root, announces and installs only what is missing", async () => {
  becomeUser(0);
  addFakeProgram("apt-get");
  await setUp([present, absent, absent]);
  expect(console.log).toHaveBeenCalledWith(expect.stringContaining("Missing: Eigen."));
  expect(calls()).toEqual([
    expect.stringMatching(/^apt-get .* update$/),
    expect.stringMatching(/^apt-get .* install -y --no-install-recommends libeigen3-dev$/),
  ]);
});

test("as another user, goes through sudo", async () => {
  becomeUser(1000);
  addFakeProgram("apt-get");
  addFakeProgram("sudo");
  await setUp([absent]);
  expect(calls().at(-1)).toMatch(/^sudo .* install .* libeigen3-dev$/);
});

test("without sudo, gives the command to run as root", async () => {
  becomeUser(1000);
  addFakeProgram("apt-get");
  await expect(setUp([absent])).rejects.toThrow(/As root, run: apt-get install .* libeigen3-dev/);
});

test("without apt, names what to install", async () => {
  await expect(setUp([present, absent])).rejects.toThrow("Missing: Eigen.");
});

test("shows apt's own message when it fails", async () => {
  becomeUser(0);
  addFakeProgram("apt-get", 'case "$*" in *install*) echo "disk full"; exit 100;; esac');
  await expect(setUp([absent])).rejects.toThrow("disk full");
});
