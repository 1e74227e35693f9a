// Starts the benchmark. It and its other processes load this file first, so that `require` can load TypeScript.
const fs = require("node:fs");

require.extensions[".ts"] = (module, file) => {
  const options = { loader: "ts", format: "cjs", target: "node20", sourcefile: file };
  module._compile(require("esbuild").transformSync(fs.readFileSync(file, "utf8"), options).code, file);
};

if (require.main === module) require("./main.ts");
