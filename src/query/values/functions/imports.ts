import { list, string } from "../../../dag/build";
import { asText } from "../../../dag/value/value";
import type { Builtin } from "../scope";

/** The files that TypeScript compiles to one with this extension. An import names the compiled file. */
const SOURCES: Readonly<Record<string, readonly string[] | undefined>> = {
  ".js": [".ts", ".tsx", ".d.ts"],
  ".jsx": [".tsx"],
  ".mjs": [".mts", ".d.mts"],
  ".cjs": [".cts", ".d.cts"],
};
const TYPED = [".ts", ".tsx", ".d.ts"];
const UNTYPED = [".js", ".jsx", ".mjs", ".cjs"];

/** The path that `specifier` leads to from the folder of the file `key`. It keeps a leading `/` or `./` of the key. */
function pathFrom(key: string, specifier: string): string {
  const parts = key.split("/").slice(0, -1);
  for (const part of specifier.split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== ".." || parts.length === 0 || parts.at(-1) === "..") parts.push(part);
    else if (parts.at(-1) === ".") parts.splice(-1, 1, "..");
    // Above the top of an absolute path there is nothing.
    else if (parts.at(-1) !== "") parts.pop();
  }
  return parts.length === 1 && parts[0] === "" ? "/" : parts.join("/");
}

/** The keys that an import of `specifier` in the file `key` may mean, in the order in which they are tried. */
function keysOfImport(key: string, specifier: string): string[] {
  if (!/^\.\.?(?:\/|$)/.test(specifier)) return [];
  const path = pathFrom(key, specifier);
  const isTyped = /\.(?:[mc]?ts|tsx)$/.test(key);
  const extensions = isTyped ? [...TYPED, ...UNTYPED] : [...UNTYPED, ...TYPED];
  const indexes = extensions.map((extension) => `${path.replace(/[^/]$/, "$&/")}index${extension}`);
  if (/(?:^|\/)\.{0,2}$/.test(specifier)) return indexes;
  const own = /\.[mc]?jsx?$/.exec(path)?.[0] ?? "";
  const sources = (SOURCES[own] ?? []).map((extension) => path.slice(0, -own.length) + extension);
  const named = isTyped ? [...sources, path] : [path, ...sources];
  return [...named, ...extensions.map((extension) => path + extension), ...indexes];
}

/**
 * `resolve` lists the keys that an import may mean. It reads neither files nor roots: a join finds the key that exists.
 */
export const IMPORT_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "resolve(key, text)",
    need: "costly",
    compile(args) {
      const [keyIn, specifierIn] = [args.value(0), args.value(1)];
      return {
        type: "compound",
        value: (state) => {
          const [key, specifier] = [asText(keyIn(state)), asText(specifierIn(state))];
          return key === undefined || specifier === undefined
            ? undefined
            : list(keysOfImport(key, specifier).map(string));
        },
      };
    },
  },
];
