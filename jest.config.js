module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": ["ts-jest", { diagnostics: false }] },
  // Each use of a global goes through the sandbox, which makes tight loops several times slower.
  sandboxInjectedGlobals: ["Math"],
  // The default leaves one core free, which on two cores means no workers at all.
  maxWorkers: Math.max(2, require("node:os").availableParallelism() - 1),
  workerIdleMemoryLimit: "1GB",
  testTimeout: 60_000,
};
