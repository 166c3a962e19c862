// The classic script: the element, and the API as a global. A second copy changes nothing.

import * as api from "../api/index.js";
import { defineElement } from "./element.js";
import { fillPage } from "./embed.js";

(globalThis as { MagneticHMC?: typeof api }).MagneticHMC ??= api;
defineElement();

if (globalThis.document?.currentScript?.hasAttribute("data-fill-page")) fillPage();
