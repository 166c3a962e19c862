// Installs what is missing. It runs before node_modules exists, so it imports no package.
import fs from "node:fs";
import { attempt, findProgram, run, ToolchainError } from "./commands.mjs";
import { fromRoot, readJson } from "./files.mjs";
import { withLock } from "./lock.mjs";

/** @import { Requirement } from "./requirements.mjs" */

function npmPackagesMatchLockFile() {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson(fromRoot("package-lock.json")).packages;
  return Object.entries(locked).every(([folder, { version, optional }]) => {
    if (folder === "" || optional) return true;
    const manifest = fromRoot(folder, "package.json");
    return fs.existsSync(manifest) && readJson(manifest).version === version;
  });
}

async function installNpmPackages() {
  if (npmPackagesMatchLockFile()) return;
  console.log("Installing npm packages");
  await run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}

/** @param {Requirement[]} missing */
function brewAdvice(missing) {
  const packages = missing.flatMap(({ brew }) => brew ?? []);
  if (packages.length === 0) return "";
  // Homebrew keeps LLVM off PATH.
  const llvm = packages.includes("llvm") ? '\n  export PATH="$PATH:$(brew --prefix llvm)/bin"' : "";
  return `\nWith Homebrew:\n  brew install ${packages.join(" ")}${llvm}`;
}

/**
 * @param {Requirement[]} requirements
 * @param {boolean} mayUseApt
 */
async function installSystemPackages(requirements, mayUseApt) {
  const missing = [...new Set(requirements)].filter(({ isPresent }) => !isPresent());
  if (missing.length === 0) return;
  const names = missing.map(({ name }) => name).join(", ");
  const packages = missing.map(({ apt }) => apt);
  if (!findProgram("apt-get")) {
    throw new ToolchainError(
      `Missing: ${names}.\nInstall these, then run the command again. Programs are looked for ` +
        `on PATH, and libraries in the usual prefixes and CMAKE_PREFIX_PATH.${brewAdvice(missing)}`,
    );
  }
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (!mayUseApt) {
    throw new ToolchainError(
      `Missing: ${names}.\nBuilding magnetic-hmc from source needs these. ` +
        `As root, run: apt-get ${install.join(" ")}`,
    );
  }
  const sudo = process.getuid?.() === 0 ? [] : ["sudo"];
  if (sudo.length > 0 && !findProgram("sudo")) {
    throw new ToolchainError(`Missing: ${names}.\nAs root, run: apt-get ${install.join(" ")}`);
  }
  console.log(`Missing: ${names}.\nRunning: ${[...sudo, "apt-get", ...install].join(" ")}`);
  const [program, ...aptGet] = [
    ...sudo,
    ...["env", "DEBIAN_FRONTEND=noninteractive"],
    ...["apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"],
  ];
  // One unreachable source fails the update, yet the install may well succeed without it.
  await attempt(program, [...aptGet, "update"]);
  await run(program, [...aptGet, ...install], { quiet: true });
}

/** @param {Requirement[]} requirements */
export function setUp(requirements, { mayUseApt = true } = {}) {
  return withLock("setup", async () => {
    await installSystemPackages(requirements, mayUseApt);
    await installNpmPackages();
  });
}
