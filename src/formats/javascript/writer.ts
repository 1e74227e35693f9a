import { LivedagError } from "../../dag/error";
import { fromEstree } from "./parsers/conversion";
import { parseWithAcorn } from "./parsers/parser";
import { fold } from "../../dag/fold";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { astring } from "../libraries";
import { cannotHold, Output, type Writer } from "../output";
import { Source } from "../source";
import { toEstree } from "./estree";
import { generateProgram } from "./generator";
import { treeOf } from "./reader";
import { writeJson } from "../json/writer";

const AS_JSON = "with the format estree, a file that ends in .json holds any syntax trees";

/** Writes one program as source. The source is read back, so that no term can turn into other code on the way. */
export function javaScriptWriter(): Writer {
  const generator = astring();
  if (!generator) {
    throw new LivedagError("no-parser", "In a browser, JavaScript source cannot be written.", { hint: AS_JSON });
  }
  return {
    root(output, _, term, index) {
      if (index > 0) throw new LivedagError("cannot-hold", "A source file holds one program only.", { hint: AS_JSON });
      if (term.label.kind !== RECORD || term.head !== "Program")
        throw cannotHold(`no Program but a ${term.kind}`, term);
      const foreign = firstBeyondJavaScript(term);
      if (foreign) throw cannotHold("TypeScript, JSX or a decorator, which is read but not written", foreign, AS_JSON);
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
      const changed = firstChanged(term, fromEstree(tree));
      if (changed) throw cannotHold("a node that no source spells", changed, AS_JSON);
      output.write(text);
    },
  };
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

/** Fields that follow from the others, and may lag behind after a rewrite, or that are no part of the code. */
const INCIDENTAL = new Set(["sourceType", "shorthand", "directive", "comments", "tokens"]);

/** The first node of `written` that did not come back in `read`. A field that `written` leaves out may be anything. */
function firstChanged(written: Term, read: Term): Term | undefined {
  const pending: [Term, Term | undefined, Term][] = [[written, read, written]];
  for (let next; (next = pending.pop());) {
    const [a, b, owner] = next;
    const { label } = a;
    if (b === undefined) {
      if (a.arity > 0 || !["null", "false", "[]"].includes(String(a))) return owner;
    } else if (label.kind !== RECORD) {
      if (!label.equals(b.label) || a.arity !== b.arity) return owner;
      for (let i = a.arity - 1; i >= 0; i--) pending.push([a.child(i), b.child(i), owner]);
    } else if (b.label.kind !== RECORD || label.name !== b.label.name) {
      return a;
    } else {
      label.fields.forEach((field, i) => {
        const index = b.label.indexOf(field);
        if (INCIDENTAL.has(field) || (field === "expression" && a.child(i).arity === 0 && a.child(i).name)) return;
        pending.push([a.child(i), index < 0 ? undefined : b.child(index), a]);
      });
    }
  }
  return undefined;
}
