// What the project needs from the system, how to tell that it is there, and its packages.
import fs from "node:fs";
import path from "node:path";
import { findProgram } from "./commands.mjs";

/** @typedef {{ name: string, apt: string, brew?: string, isPresent: () => boolean }} Requirement */

/**
 * On macOS a browser is not on PATH.
 * @param {string} file
 */
const findApplication = (file) => [`/Applications/${file}`].find((full) => fs.existsSync(full));

/** The headless shell is Chromium without its windows, which cost a third of the tests' time. */
export const findChromium = () =>
  process.env.CHROMIUM ||
  findProgram("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome") ||
  findApplication("Google Chrome.app/Contents/MacOS/Google Chrome");

export const findFirefox = () =>
  process.env.FIREFOX ||
  findProgram("firefox-esr", "firefox") ||
  findApplication("Firefox.app/Contents/MacOS/firefox");

/** WebKitGTK and its driver are packaged only for Linux. */
export const testsWebKit = process.platform === "linux";

/** @param {string[]} names */
const hasProgram =
  (...names) =>
  () =>
    findProgram(...names) !== undefined;

/** @param {string} header */
const hasHeader = (header) => () => {
  const { CMAKE_PREFIX_PATH = "", HOMEBREW_PREFIX = "/opt/homebrew" } = process.env;
  const chosen = CMAKE_PREFIX_PATH.split(path.delimiter).filter(Boolean);
  const prefixes = [...chosen, "/usr", "/usr/local", HOMEBREW_PREFIX];
  return prefixes.some((prefix) => fs.existsSync(path.join(prefix, "include", header)));
};

/**
 * @param {string} name
 * @param {string} apt
 * @param {string | undefined} brew
 * @param {() => boolean} isPresent
 * @returns {Requirement}
 */
const need = (name, apt, brew, isPresent) => ({ name, apt, brew, isPresent });

const core = [
  need("CMake", "cmake", "cmake", hasProgram("cmake")),
  need("Ninja or Make", "ninja-build", "ninja", hasProgram("ninja", "make")),
  need("Eigen 3.4", "libeigen3-dev", "eigen", hasHeader("eigen3/Eigen/Core")),
];

const webkit = [
  need("WebKitWebDriver", "webkit2gtk-driver", undefined, hasProgram("WebKitWebDriver")),
  need("Xvfb", "xvfb", undefined, hasProgram("xvfb-run")),
  need("xauth", "xauth", undefined, hasProgram("xauth")),
];

/** Requirements by the job that has them. */
export const needs = {
  engine: [...core, need("Emscripten", "emscripten", "emscripten", hasProgram("emcmake"))],
  native: [
    ...core,
    need("a C++20 compiler", "g++", undefined, hasProgram("c++", "g++")),
    need("Catch2", "catch2", "catch2", hasHeader("catch2")),
    need("nlohmann/json", "nlohmann-json3-dev", "nlohmann-json", hasHeader("nlohmann/json.hpp")),
  ],
  format: [need("clang-format", "clang-format", "clang-format", hasProgram("clang-format"))],
  tidy: [need("clang-tidy", "clang-tidy", "llvm", hasProgram("clang-tidy"))],
  browser: [
    need("Chromium", "chromium-headless-shell", "google-chrome", () => Boolean(findChromium())),
  ],
  firefox: [need("Firefox", "firefox-esr", "firefox", () => Boolean(findFirefox()))],
  webkit: testsWebKit ? webkit : [],
};
