#!/usr/bin/env node
// Runs shell.js, the bundle of main.ts. Compiling it would be most of the shell's start, so V8's compiled code is kept
// in a file beside it. The cache only saves time: if it is missing, unfit or cannot be written, the shell runs without.
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "shell.js");
const cacheFile = join(__dirname, `${process.version}-${process.arch}.cache`);
const source = readFileSync(filename);

/** V8 checks its own version and flags, but only the length of the source. So the cache starts with a copy of it. */
function readCache(): Buffer | undefined {
  try {
    const cache = readFileSync(cacheFile);
    return source.equals(cache.subarray(0, source.length)) ? cache.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Other shells may be starting, and V8 trusts what it reads. So the file gets its name only when it is whole. */
function writeCache(script: Script): void {
  const draft = `${cacheFile}.${process.pid}.cache`;
  try {
    accessSync(__dirname, constants.W_OK);
    try {
      writeFileSync(draft, Buffer.concat([source, script.createCachedData()]), { flush: true });
      renameSync(draft, cacheFile);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The package is read-only, or the disk is full.
  }
}

const cachedData = readCache();
const script = new Script(`(function (module, exports, require, importModule) {${source.toString()}\n})`, {
  filename,
  cachedData,
});
// At the exit, the script has compiled all the functions that it has called.
if (!cachedData || script.cachedDataRejected) process.once("exit", () => writeCache(script));
// A script has no `import()` of its own, which the user's modules need.
script.runInThisContext()(module, exports, require, (url: string) => import(url));
