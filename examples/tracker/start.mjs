// Bundles the tracker and serves it on loopback. A reload shows what has been edited. With --server, it also runs sync/server.ts.
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build, transformSync } from "esbuild";

const USAGE = "Usage: npm run tracker -- [--port N] [--server [FILE | postgres://…]]";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".map": "application/json" };
const here = fileURLToPath(new URL(".", import.meta.url));

/** The routes of the page's files. */
async function pageRoutes(withServer) {
  const options = {
    absWorkingDir: here,
    entryPoints: ["index.html", "style.css", "main.tsx"],
    loader: { ".html": "copy" },
    outdir: "page",
    write: false,
    metafile: true,
    bundle: true,
    format: "esm",
    conditions: ["livedag-lean", "module"],
    define: { WITH_SERVER: String(withServer) },
    // This also picks React's production build.
    minify: true,
    sourcemap: true,
    logLevel: "warning",
  };
  let files, sources, builtAt;
  async function bundle() {
    const start = Date.now();
    const { outputFiles, metafile } = await build(options);
    files = new Map(outputFiles.map((file) => [basename(file.path), file]));
    [sources, builtAt] = [Object.keys(metafile.inputs), start];
  }
  const hasChanged = (source) => statSync(join(here, source), { throwIfNoEntry: false })?.mtimeMs >= builtAt;
  await bundle();
  const send = (response, name) =>
    response.writeHead(200, { "content-type": TYPES[extname(name)] }).end(files.get(name).contents);
  return {
    ...Object.fromEntries([...files.keys()].map((name) => [`GET /${name}`, (_, response) => send(response, name)])),
    "GET /": async (_, response) => {
      if (sources.some(hasChanged)) await bundle();
      send(response, "index.html");
    },
  };
}

function serverRoutes(place) {
  const require = createRequire(import.meta.url);
  require.extensions[".ts"] = (module, file) =>
    module._compile(transformSync(readFileSync(file, "utf8"), { loader: "ts", format: "cjs" }).code, file);
  return require("./sync/server.ts").openRoutes(place);
}

async function answer(routes, request, response) {
  // Another site could reach loopback through a name of its own that points here.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host)) return response.writeHead(403).end();
  const route = routes[`${request.method} ${request.url.split("?")[0]}`];
  return route ? route(request, response) : response.writeHead(404).end();
}

try {
  const options = { port: { type: "string", default: "4180" }, server: { type: "boolean", default: false } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length > Number(values.server)) throw new Error("Only --server takes a file or a URL, and just one.");
  const place = positionals[0] ?? join(here, "tracker.db");
  const routes = { ...(await pageRoutes(values.server)), ...(values.server && (await serverRoutes(place))) };
  const server = createServer((request, response) =>
    answer(routes, request, response).catch((error) =>
      response.headersSent ? response.destroy() : response.writeHead(500).end(error.message),
    ),
  );
  await once(server.listen(Number(values.port), "127.0.0.1"), "listening");
  console.log(`The tracker is at http://127.0.0.1:${server.address().port}/ (Ctrl-C stops it).`);
  if (values.server) console.log(`Its issues are kept in ${place.includes("://") ? "PostgreSQL" : place}.`);
} catch (error) {
  // esbuild has printed the errors of a build.
  if (!error.errors) console.error(`${error.message}\n${USAGE}`);
  process.exit(1);
}
