// Each library is loaded when a file first needs it, so that no program waits for one that it does not use.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */

export const papaParse = (): Pick<typeof import("papaparse"), "parse"> => require("papaparse");
export const astring = (): typeof import("astring") | undefined => require("astring");

/** Under Jest with jsdom this is no global. */
export const textDecoder = (): typeof TextDecoder => globalThis.TextDecoder ?? require("node:util").TextDecoder;
