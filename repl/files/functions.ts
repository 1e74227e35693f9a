// `--functions`: guard functions from the user's own modules.
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { LivedagError, type StoreOptions } from "../../src/index";
import { reading } from "../disk/paths";

/** The launcher gives it. It is missing when the shell runs from its source. */
declare const importModule: ((url: string) => Promise<Record<string, unknown>>) | undefined;

type Functions = NonNullable<StoreOptions["functions"]>;

/** The functions that these ES or CommonJS modules export. Of two with one name, the later counts. */
export async function loadFunctions(files: readonly string[]): Promise<Functions | undefined> {
  if (files.length === 0) return undefined;
  const functions: [string, unknown][] = [];
  for (const file of files) {
    const { default: main, ...named } = await exportsOf(file);
    // Node cannot always tell the names of a CommonJS module, but its default export is all of `module.exports`.
    const found = Object.entries({ ...Object(main), ...named }).filter(
      ([name, value]) => typeof value === "function" && name !== "default" && name !== "module.exports",
    );
    if (found.length === 0) {
      const hint = "write export const twice = (n) => 2 * n.toJS(), or in CommonJS exports.twice = …";
      throw new LivedagError("no-functions", `${file} exports no function by name.`, { hint });
    }
    functions.push(...found);
  }
  return Object.fromEntries(functions) as Functions;
}

async function exportsOf(file: string): Promise<Record<string, unknown>> {
  const url = pathToFileURL(reading(file, (path) => realpathSync(path))).href;
  try {
    return await (typeof importModule === "function" ? importModule(url) : import(url));
  } catch (cause) {
    throw new LivedagError("bad-module", `Cannot load ${file}: ${String(cause).split("\n", 1)[0]}`, { cause });
  }
}
