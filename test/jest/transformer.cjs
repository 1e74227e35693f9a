// Compiles TypeScript for Jest with esbuild, as the build does. The types are checked by `npm run typecheck`.
const { createHash } = require("node:crypto");
const { readFileSync } = require("node:fs");
const { transformSync, version } = require("esbuild");
const { compilerOptions } = require("../../tsconfig.json");

const OPTIONS = {
  loader: "ts",
  format: "cjs",
  target: "node20",
  tsconfigRaw: { compilerOptions },
  // Jest's sandbox has `require` but no `import()`.
  supported: { "dynamic-import": false },
  sourcemap: "external",
  sourcesContent: false,
  // esbuild exports through getters, which `jest.spyOn` cannot replace, and which slow each call between modules.
  // Copying them is right as long as no imports form a cycle, and no exported variable changes.
  footer: 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });',
};

const SETTINGS = JSON.stringify([version, OPTIONS, readFileSync(__filename, "utf8")]);

module.exports = {
  process(source, sourcefile) {
    const { code, map } = transformSync(source, { ...OPTIONS, sourcefile });
    return { code, map };
  },
  getCacheKey: (source, file, { instrument }) =>
    createHash("sha256").update([SETTINGS, instrument, file, source].join("\0")).digest("hex"),
};
