// Bundles the tracker and serves it, anew for each reload. Takes --port N; the browser keeps the data for each port apart.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { context } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const { values } = parseArgs({ options: { port: { type: "string", default: "4180" } } });

const bundler = await context({
  absWorkingDir: here,
  entryPoints: ["main.tsx"],
  outdir: ".",
  write: false,
  bundle: true,
  format: "esm",
  // The tracker needs none of what the lean build leaves out.
  conditions: ["livedag-lean", "module"],
  // This also picks React's production build.
  minify: true,
  sourcemap: true,
  logLevel: "warning",
});
try {
  await bundler.rebuild();
  const { port } = await bundler.serve({ host: "127.0.0.1", port: Number(values.port), servedir: "." });
  console.log(`The tracker is at http://127.0.0.1:${port}/ (Ctrl-C stops it).`);
} catch (error) {
  // esbuild has printed the errors of a build.
  if (!error.errors) console.error(`${error.message}\nTo pick another port: npm run tracker -- --port N`);
  process.exit(1);
}
