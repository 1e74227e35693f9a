// Jest compiles each of the some 600 modules anew for each test file. This compiles a module once for each worker.
// Each test file still runs the module in a sandbox of its own, so files share code but no state.
const { Script } = require("node:vm");
const { default: Runtime } = require("jest-runtime");

/** By file name. The source is kept too, since a file may change in watch mode. */
const compiled = new Map();

function scriptOf(source, filename, parameters) {
  if (compiled.get(filename)?.source !== source) {
    const wrapped = `(function (${parameters}) {\n${source.replace(/^#!/, "//")}\n})`;
    compiled.set(filename, { source, script: new Script(wrapped, { filename, lineOffset: -1 }) });
  }
  return compiled.get(filename).script;
}

module.exports = class extends Runtime {
  constructor(config, environment, ...rest) {
    super(config, environment, ...rest);
    // Jest has no public hook for this. If an upgrade breaks it, the tests also run without the option `runtime`.
    this.executor.compile = (source, filename) => {
      const sandbox = environment.getVmContext();
      return sandbox && scriptOf(source, filename, this.executor.injectedModuleParameters).runInContext(sandbox);
    };
  }
};
