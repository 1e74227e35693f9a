// The back ends as programs get them: from the built package, with drivers that may not load, and in bundles.
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { newPath, run } from "./scratch";
import { describeWithServer } from "./server";

const ROOT = join(__dirname, "../..");
const DRIVERS = ["better-sqlite3", "pg"];

/** Bundles a program, runs it, and gives what it printed. */
function bundled(contents: string, format: "esm" | "cjs", external: string[], installed = true): string {
  const folder = dirname(newPath());
  const outfile = join(folder, format === "esm" ? "app.mjs" : "app.cjs");
  buildSync({ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, platform: "node", format, external });
  if (installed) symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return execFileSync(process.execPath, [outfile], { encoding: "utf8", env: {} }).trim();
}

const sqliteProgram = () => `import { Store } from "livedag"; import { openStore } from "livedag/sqlite";
  try {
    const store = openStore(${JSON.stringify(newPath())});
    store.put("k", "x^2");
    console.log(store instanceof Store, store.count("_ ^ 2"));
  } catch (error) { console.log(error.code); }`;

test.each([
  ["esm", DRIVERS, true, "true 1"],
  ["esm", [], true, "true 1"],
  ["cjs", DRIVERS, true, "true 1"],
  ["esm", DRIVERS, false, "missing-driver"],
] as const)("SQLite in a bundle as %s, without %j; installed: %s", (format, external, installed, expected) => {
  expect(bundled(sqliteProgram(), format, [...external], installed)).toBe(expected);
});

test("an SQLite driver whose native code does not load is a missing driver", async () => {
  const script = `process.dlopen = () => { throw new Error("compiled against a different Node.js version"); };
    try { openStore(${JSON.stringify(newPath())}); } catch (error) { say([error.code, error.cause.message]); }`;
  expect(await run(script)).toEqual([["missing-driver", expect.stringContaining("different Node.js")]]);
});

describeWithServer("PostgreSQL in a bundle", (cluster) => {
  test.each([
    ["esm", DRIVERS, true],
    ["esm", [], true],
    ["cjs", [], false],
  ] as const)("as %s, without %j; installed: %s", async (format, external, installed) => {
    const program = `import { connect } from "livedag/postgres";
      connect(${JSON.stringify(await cluster.newUrl())}).then(async (db) => {
        await db.transact((tx) => tx.put("k", "x^2"));
        console.log(db.count("_ ^ 2"));
        await db.close();
      });`;
    expect(bundled(program, format, [...external], installed)).toBe("1");
  });
});
