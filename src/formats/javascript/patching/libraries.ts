// Few programs write source, so the code for that is loaded on first use. The build makes dist/patcher.js of it.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */

export const patcher = (): typeof import("./patcher") => require("./patcher");
