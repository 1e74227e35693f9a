// Node's own modules. The package is CommonJS, and in a bundle that is an ES module, `require` cannot load them.
// `getBuiltinModule` works anywhere, from Node 20.16 on.
/* eslint-disable @typescript-eslint/no-require-imports */

export const crypto = process.getBuiltinModule?.("node:crypto") ?? require("node:crypto");
export const fs = process.getBuiltinModule?.("node:fs") ?? require("node:fs");
export const modules = process.getBuiltinModule?.("node:module") ?? require("node:module");
export const paths = process.getBuiltinModule?.("node:path") ?? require("node:path");
export const util = process.getBuiltinModule?.("node:util") ?? require("node:util");
