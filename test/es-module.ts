import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const ROOT = join(__dirname, "..");

/** Loads a package that comes only as an ES module, which Jest cannot require. */
export function esModule(name: string) {
  const outfile = join(ROOT, "node_modules/.cache/livedag-tests", `${encodeURIComponent(name)}-${process.pid}.cjs`);
  const stdin = { contents: `export * from ${JSON.stringify(name)};`, resolveDir: ROOT };
  buildSync({ stdin, outfile, bundle: true, format: "cjs" });
  try {
    return jest.requireActual(outfile);
  } finally {
    rmSync(outfile);
  }
}
