import { join } from "node:path";
import { buildSync } from "esbuild";

test("the part of the shell that runs statements bundles for a browser, and uses none of Node's modules", () => {
  const { metafile } = buildSync({
    entryPoints: [join(__dirname, "../../repl/portable.ts")],
    bundle: true,
    platform: "browser",
    external: ["rxjs", "*/src/index"],
    write: false,
    metafile: true,
    logLevel: "silent",
  });
  expect(Object.keys(metafile.inputs)).toContainEqual(expect.stringMatching(/writing\/modify\.ts$/));
});
