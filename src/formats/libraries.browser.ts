// A browser cannot load a library on demand within a synchronous call. So Papa Parse, which is small, is always loaded.
// astring is left out, and JavaScript source cannot be written.
import Papa from "papaparse";
import type * as libraries from "./libraries";

export const papaParse: typeof libraries.papaParse = () => Papa;
export const astring: typeof libraries.astring = () => undefined;
export const textDecoder: typeof libraries.textDecoder = () => TextDecoder;
