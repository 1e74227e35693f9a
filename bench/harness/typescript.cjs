// Lets `require` load the parts that are written in TypeScript. `npm run typecheck` checks their types.
const fs = require("node:fs");

require.extensions[".ts"] = (module, file) => {
  const options = { loader: "ts", format: "cjs", target: "node20", sourcefile: file };
  module._compile(require("esbuild").transformSync(fs.readFileSync(file, "utf8"), options).code, file);
};
