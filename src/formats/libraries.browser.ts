// A browser cannot load a library on demand within a synchronous call. So the small one is always at hand,
// and an app that reads JavaScript brings the parser itself.
import Papa from "papaparse";
import type * as libraries from "./libraries";

export const papaParse: typeof libraries.papaParse = () => Papa;
export const acorn: typeof libraries.acorn = () => undefined;
export const astring: typeof libraries.astring = () => undefined;
