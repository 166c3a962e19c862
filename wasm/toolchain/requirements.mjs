// What the project needs from the system, how to tell that it is there, and its Debian package.
import fs from "node:fs";
import path from "node:path";
import { findProgram } from "./commands.mjs";

/** @typedef {{ name: string, apt: string, isPresent: () => boolean }} Requirement */

const browserNames = ["chromium", "chromium-browser", "google-chrome"];

export const findChromium = () => process.env.CHROMIUM || findProgram(...browserNames);

export const findFirefox = () => process.env.FIREFOX || findProgram("firefox-esr", "firefox");

/** @param {string[]} names */
const hasProgram = (names) => () => findProgram(...names) !== undefined;

/** @param {string} header */
const hasHeader = (header) => () => {
  const chosen = (process.env.CMAKE_PREFIX_PATH ?? "").split(path.delimiter).filter(Boolean);
  const prefixes = [...chosen, "/usr", "/usr/local", "/opt/homebrew"];
  return prefixes.some((prefix) => fs.existsSync(path.join(prefix, "include", header)));
};

/** @type {Requirement[]} */
const core = [
  { name: "CMake", apt: "cmake", isPresent: hasProgram(["cmake"]) },
  { name: "Ninja or Make", apt: "ninja-build", isPresent: hasProgram(["ninja", "make"]) },
  { name: "Eigen 3.4", apt: "libeigen3-dev", isPresent: hasHeader("eigen3/Eigen/Core") },
];

/** Requirements by the job that has them. */
export const needs = {
  engine: [...core, { name: "Emscripten", apt: "emscripten", isPresent: hasProgram(["emcmake"]) }],
  native: [
    ...core,
    { name: "a C++20 compiler", apt: "g++", isPresent: hasProgram(["c++", "g++"]) },
    { name: "Catch2", apt: "catch2", isPresent: hasHeader("catch2") },
    { name: "nlohmann/json", apt: "nlohmann-json3-dev", isPresent: hasHeader("nlohmann/json.hpp") },
  ],
  format: [{ name: "clang-format", apt: "clang-format", isPresent: hasProgram(["clang-format"]) }],
  tidy: [{ name: "clang-tidy", apt: "clang-tidy", isPresent: hasProgram(["clang-tidy"]) }],
  browser: [{ name: "Chromium", apt: "chromium", isPresent: () => findChromium() !== undefined }],
  firefox: [{ name: "Firefox", apt: "firefox-esr", isPresent: () => findFirefox() !== undefined }],
};
