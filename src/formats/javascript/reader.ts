import { LivedagError } from "../../dag/error";
import { acorn } from "../libraries";
import type { Findings, Source } from "../source";
import { fromEstree } from "./estree";

type SourceType = "script" | "module";

/** A function like acorn's `parse`. */
export type JavaScriptParser = (
  text: string,
  options: { ecmaVersion: "latest"; sourceType: "script" | "module"; allowReturnOutsideFunction: boolean },
) => object;

/** Reads the one program of a source file. A file that may be either is a script if it can be, as in Node. */
export function* readJavaScript(source: Source, extension: string, parse?: JavaScriptParser): Findings {
  const types: SourceType[] =
    extension === "mjs" ? ["module"] : extension === "cjs" ? ["script"] : ["script", "module"];
  const parser = parse ?? acorn()?.parse;
  if (!parser) {
    throw new LivedagError("no-parser", "In a browser, reading JavaScript needs a parser.", {
      hint: 'pass { parseJavaScript: (await import("acorn")).parse }',
    });
  }
  if (source.text.startsWith("#!")) {
    const hint = "a syntax tree has no place for it; put it back in a program that is written from this one";
    source.warn(0, "dropped-hashbang", "The #! line is left out.", hint);
  }
  yield source.attempt(0, () => ({ term: fromEstree(parseProgram(source, types, parser)), offset: 0 }));
}

/** The syntax tree under the first of `types` that fits. If none does, the error is of the one that got furthest. */
export function parseProgram(source: Source, types: readonly SourceType[], parse: JavaScriptParser): object {
  let [message, offset] = ["", -1];
  for (const sourceType of types) {
    try {
      return parse(source.text, {
        ecmaVersion: "latest",
        sourceType,
        allowReturnOutsideFunction: sourceType === "script",
      });
    } catch (error) {
      const { pos, message: said } = error as { pos?: unknown; message: string };
      if (typeof pos !== "number") throw error;
      if (pos > offset) [message, offset] = [said.replace(/ \(\d+:\d+\)$/, ""), pos];
    }
  }
  if (message.includes("stack space")) {
    const hint = "as ESTree JSON, a tree may have any depth";
    throw source.fault(offset, "This program is nested too deeply for the JavaScript parser.", hint, "depth-limit");
  }
  const typed = /^[<:]/.test(source.text[offset] ?? "") ? "JSX and TypeScript must be compiled first" : undefined;
  // The parser quotes the file, which may hold anything.
  const reason = message.slice(0, 200).replace(/[\p{Cc}\p{Cf}]/gu, "\ufffd");
  throw source.fault(offset, reason.replace(/\.?$/, "."), typed);
}
