import { join } from "node:path";
import { buildSync } from "esbuild";

/** The readers and writers that are in a browser's bundle of one export of the built package. */
function bundledWith(name: string): string[] {
  const contents = `import { ${name} } from "livedag"; console.log(${name});`;
  const stdin = { contents, resolveDir: join(__dirname, "../../..") };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, platform: "browser", write: false }).outputFiles;
  const signs = {
    "LaTeX reader": "TeX takes only one digit",
    "LaTeX writer": "begin{pmatrix}",
    "Python reader": "comprehensions are not read",
    "Mathematica reader": "makes a pattern",
  };
  return Object.keys(signs).filter((part) => text.includes(signs[part]));
}

test("a bundle has the notations only if it reads or writes files", () => {
  expect(bundledWith("Store")).toEqual([]);
  expect(bundledWith("readRoots")).toEqual(["LaTeX reader", "Python reader", "Mathematica reader"]);
  expect(bundledWith("writeRoots")).toEqual(["LaTeX writer"]);
});
