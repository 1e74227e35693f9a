import { make, record, string } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { fromEstree, rawOf } from "./parsers/conversion";
import { fold } from "../../dag/fold";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { pin } from "../../dag/tree";
import { cannotHold } from "../output";
import type { Findings, Source } from "../source";
import { readJson, readJsonLines } from "../json/reader";

/** Reads syntax trees that a parser has saved as JSON. */
export function readEstree(source: Source, byLine: boolean): Findings {
  return source.convert(byLine ? readJsonLines(source) : readJson(source, {}), (json) => {
    if (json.fields?.get("type")?.value !== undefined) return fromEstree(json.toJS() as object);
    const hint = "the format json takes any JSON";
    throw new LivedagError("syntax", 'This is no ESTree node: it has no field "type" that is a string.', { hint });
  });
}

/** The plain JSON of a syntax tree. */
export function toEstree(root: Term): Term {
  if (root.label.kind !== RECORD || root.head === "") throw cannotHold("no syntax tree but a " + root.kind, root);
  return fold<Term, Term>(root, (term, children) => {
    const { label } = term;
    if (label.kind !== RECORD || label.name === "") return make(label, children, term.pinned);
    if (label.indexOf("type") >= 0) throw cannotHold("a record with both a head and a field type", term);
    const order = children.map((_, position) => label.indexAt(position));
    const values = order.map((i) => (label.name === "TemplateElement" ? withRaw(children[i]) : children[i]));
    const made = record("", ["type", ...order.map((i) => label.fields[i])], [string(label.name), ...values]);
    return term.pinned ? pin(made) : made;
  });
}

/** ESTree wants `raw` beside `cooked` in a template. A term has it only where a tag could tell the difference. */
function withRaw(value: Term): Term {
  const cooked = value.arity === 1 ? value.fields?.get("cooked") : undefined;
  return cooked?.value === undefined ? value : record("", ["raw", "cooked"], [string(rawOf(cooked.value)), cooked]);
}
