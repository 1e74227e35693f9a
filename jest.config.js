module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": "<rootDir>/test/jest/transformer.cjs" },
  // Each test file loads its modules anew, and rxjs has over 200.
  moduleNameMapper: { "^rxjs$": "<rootDir>/node_modules/rxjs/dist/bundles/rxjs.umd.js" },
  runtime: "<rootDir>/test/jest/runtime.cjs",
  testSequencer: "<rootDir>/test/jest/sequencer.cjs",
  setupFiles: ["<rootDir>/test/jest/v8-flags.cjs"],
  // Each use of a global goes through the sandbox, which makes tight loops several times slower.
  sandboxInjectedGlobals: [
    ...["Array", "Float64Array", "Int32Array", "Uint8Array", "Uint32Array", "Map", "Set", "WeakMap"],
    ...["BigInt", "Error", "Infinity", "JSON", "Math", "Number", "Object", "Reflect", "RegExp", "String", "Symbol"],
  ],
  // The default leaves one core free, which on two cores means no workers at all.
  maxWorkers: Math.max(2, require("node:os").availableParallelism() - 1),
  workerIdleMemoryLimit: "1.5GB",
  testTimeout: 60_000,
};
