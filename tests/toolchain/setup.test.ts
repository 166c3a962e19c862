import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { discardStaleBuild } from "../../wasm/toolchain/cmake.mjs";
import { findProgram } from "../../wasm/toolchain/commands.mjs";
import { needs } from "../../wasm/toolchain/requirements.mjs";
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

test("without apt, gives the Homebrew line for what is missing", async () => {
  const wanted = [...needs.engine, ...needs.tidy, ...needs.webkit, present];
  const message = await setUp(wanted).catch((error) => error.message);
  expect(message).toMatch(/^ {2}brew install cmake ninja (eigen )?emscripten llvm$/m);
  expect(message).toContain("brew --prefix llvm");
  await expect(setUp([absent])).rejects.not.toThrow("brew");
});

test("a build starts afresh when its compiler or libraries change, and only then", () => {
  const folder = path.join(bin, "build");
  const cache = path.join(folder, "CMakeCache.txt");
  const isKept = (name: "wasm" | "native") => {
    discardStaleBuild(name, folder);
    const kept = fs.existsSync(cache);
    fs.writeFileSync(cache, "");
    return kept;
  };
  for (const [name, program] of [
    ["wasm", "emcmake"],
    ["native", "c++"],
  ] as const) {
    addFakeProgram(program);
    isKept(name);
    expect(isKept(name)).toBe(true);

    fs.mkdirSync(path.join(bin, name));
    vi.stubEnv("PATH", [path.join(bin, name), bin].join(path.delimiter));
    expect(isKept(name)).toBe(true);
    fs.copyFileSync(path.join(bin, program), path.join(bin, name, program));
    expect([isKept(name), isKept(name)]).toEqual([false, true]);

    fs.utimesSync(path.join(bin, name, program), 1, 1);
    expect(isKept(name)).toBe(false);
    vi.stubEnv("CMAKE_PREFIX_PATH", `/opt/${name}`);
    expect(isKept(name)).toBe(false);
  }
});

test("shows apt's own message when it fails", async () => {
  becomeUser(0);
  addFakeProgram("apt-get", 'case "$*" in *install*) echo "disk full"; exit 100;; esac');
  await expect(setUp([absent])).rejects.toThrow("disk full");
});
