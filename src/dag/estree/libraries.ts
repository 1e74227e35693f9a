// Each parser is loaded when source first needs it, so that no program waits for one that it does not use.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */
import { parseWithOxc } from "./oxc";

export const acorn = (): typeof import("acorn") | undefined => require("acorn");
export const oxc: typeof parseWithOxc | undefined = parseWithOxc;
