import { LivedagError } from "../../dag/error";
import { fromEstree } from "./parsers/conversion";
import { parseWithAcorn } from "./parsers/parser";
import { fold } from "../../dag/fold";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { astring } from "../libraries";
import { cannotHold, Output, type Writer } from "../output";
import { Source } from "../source";
import { firstDifference } from "./difference";
import { toEstree } from "./estree";
import { generateProgram } from "./generator";
import { patchSource } from "./patching/patch-source";
import { treeOf } from "./reader";
import { writeJson } from "../json/writer";

const AS_JSON = "with the format estree, a file that ends in .json holds any syntax trees";

/** Writes one program as source. The source is read back, so that no term can turn into other code on the way. */
export function javaScriptWriter(extension: string): Writer {
  const generator = astring();
  if (!generator) {
    throw new LivedagError("no-parser", "In a browser, JavaScript source cannot be written.", { hint: AS_JSON });
  }
  return {
    root(output, _, term, index) {
      if (index > 0) throw new LivedagError("cannot-hold", "A source file holds one program only.", { hint: AS_JSON });
      if (term.label.kind !== RECORD || term.head !== "Program")
        throw cannotHold(`no Program but a ${term.kind}`, term);
      try {
        output.write(plainSource(generator, term));
      } catch (error) {
        // astring knows no types and no JSX.
        if (!/^(?:[mc]?ts|[jt]sx)$/.test(extension) || (error as LivedagError).code !== "cannot-hold") throw error;
        output.write(patchSource("", term, { format: extension }));
      }
    },
  };
}

function plainSource(generator: Parameters<typeof generateProgram>[0], term: Term): string {
  const foreign = firstBeyondJavaScript(term);
  if (foreign) throw cannotHold("TypeScript, JSX or a decorator", foreign, "write it to a .ts, .tsx or .jsx file");
  const json = new Output();
  writeJson(json, toEstree(term));
  const isModule = term.fields!.get("sourceType")?.value === "module";
  let text: string, tree: object;
  try {
    text = generateProgram(generator, JSON.parse(json.text()));
    const types = isModule ? (["module", "script"] as const) : (["script", "module"] as const);
    tree = treeOf(parseWithAcorn(text, { language: "js", types }), new Source("", text)).root;
  } catch (error) {
    throw noSource(error);
  }
  const changed = firstDifference(term, fromEstree(tree));
  if (changed) throw cannotHold("a node that no source spells", changed, AS_JSON);
  return text;
}

function firstBeyondJavaScript(program: Term): Term | null {
  return fold<Term | null, Term>(program, (term, below) =>
    /^(?:TS[A-Z]|JSX|Decorator$)/.test(term.head ?? "") ? term : (below.find((found) => found !== null) ?? null),
  );
}

function noSource(cause: unknown): LivedagError {
  const ours = cause instanceof LivedagError ? cause : undefined;
  if (ours ? ours.code === "depth-limit" : /stack/.test(String(cause))) {
    return new LivedagError("depth-limit", "It is nested too deeply for JavaScript source.", { hint: AS_JSON });
  }
  const why = ours ? `would not be valid (${ours.reason.slice(0, -1)})` : "needs a node or a field that is missing";
  return new LivedagError("cannot-hold", `Its source ${why}.`, { hint: AS_JSON });
}
