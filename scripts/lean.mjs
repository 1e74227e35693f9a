// The lean library, for bundlers that are given the condition `livedag-lean`. A bundler cannot drop the methods of
// `Store` that an app never calls, so this leaves out the largest that apps can do without.
import { readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";

/** The files by which each feature is entered. All that only they import goes with them. */
const LEFT_OUT = {
  "patterns that are written as code": ["fragment", "pattern", "template"].map((name) => `query/syntax/code/${name}`),
};

/** A module with the functions and classes of `file`, each of which refuses to run. */
function standIn(file, feature) {
  const names = readFileSync(file, "utf8").matchAll(/^export (?:function|class) (\w+)/gm);
  const errors = relative(dirname(file), "src/dag/error").replaceAll(sep, "/");
  return `
    import { LivedagError } from "${errors}";
    function refuse() {
      throw new LivedagError("left-out", "The lean build leaves out ${feature}.", {
        hint: "take livedag-lean out of the bundler's conditions",
      });
    }
    export { ${Array.from(names, ([, name]) => `refuse as ${name}`).join(", ")} };`;
}

/** An esbuild plugin that puts stand-ins in the place of those files. */
export const lean = {
  name: "lean",
  setup(build) {
    const standIns = new Map(
      Object.entries(LEFT_OUT).flatMap(([feature, names]) =>
        names.map((name) => resolve("src", `${name}.ts`)).map((file) => [file, standIn(file, feature)]),
      ),
    );
    build.onLoad({ filter: /default-features\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path.replace(/\.ts$/, ".lean.ts")),
      loader: "ts",
    }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      standIns.has(path) ? { contents: standIns.get(path) } : undefined,
    );
  },
};
