import { LivedagError } from "../../dag/error";
import { fromEstree } from "./parsers/conversion";
import type { JavaScriptParser } from "../../dag/javascript-parser";
import { type CodeOptions, parseCode } from "./parsers/parser";
import type { Language, Refusal, SourceType, Tree } from "./parsers/tree";
import type { Findings, Source } from "../source";

/** How a file's name says that its source is to be parsed. A file that may be either is a script if it can be. */
export function codeOptions(name: string, extension: string, parse: JavaScriptParser | undefined): CodeOptions {
  // TypeScript compiles the imports of a .cts file, so unlike a .cjs file it may have them.
  const types: SourceType[] = /^m[jt]s$/.test(extension)
    ? ["module"]
    : extension === "cjs"
      ? ["script"]
      : ["script", "module"];
  return { language: languageOf(name, extension), types, parse };
}

function languageOf(name: string, extension: string): Language {
  if (extension === "jsx" || extension === "tsx") return extension;
  if (!/^[mc]?ts$/.test(extension)) return "js";
  return /\.d\.(?:[mc]?ts|[^./\\]+\.ts)$/i.test(name) ? "dts" : "ts";
}

/** Reads the one program of a source file. */
export function* readJavaScript(source: Source, extension: string, parse?: JavaScriptParser): Findings {
  const parsed = parseCode(source.text, codeOptions(source.file, extension, parse));
  if ("code" in parsed && parsed.code === "no-parser") throw errorOf(parsed, source);
  if (source.text.startsWith("#!")) {
    const hint = "a syntax tree has no place for it; put it back in a program that is written from this one";
    source.warn(0, "dropped-hashbang", "The #! line is left out.", hint);
  }
  yield source.attempt(0, () => {
    const { root, dialect } = treeOf(parsed, source);
    return { term: fromEstree(root, dialect), offset: 0 };
  });
}

/** The tree that a parser gave. Its refusal is thrown, as an error in `source`. */
export function treeOf(parsed: Tree | Refusal, source: Source): Tree {
  if ("root" in parsed) return parsed;
  throw errorOf(parsed, source);
}

function errorOf({ code, reason, offset, hint }: Refusal, source: Source): LivedagError {
  return code === "no-parser" ? new LivedagError(code, reason, { hint }) : source.fault(offset, reason, hint, code);
}
