// Each parser is loaded when source first needs it, so that no program waits for one that it does not use.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { JavaScriptParser } from "../../../dag/javascript-parser";
import { parserForNode } from "./node-syntax";
import { parseWithOxc, plainTreeByOxc } from "./oxc";

let parse: JavaScriptParser | undefined;

export const acorn = (): JavaScriptParser | undefined => (parse ??= parserForNode(require("acorn")));
export const oxc: typeof parseWithOxc | undefined = parseWithOxc;
export const oxcForPlainJavaScript: typeof plainTreeByOxc | undefined = plainTreeByOxc;
