import { make, record } from "../../dag/build";
import { LivedagError, quote } from "../../dag/error";
import { LIST, normalName, NUMBER, RECORD, STRING } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import type { Term } from "../../dag/term";
import { print } from "../../dag/text/printer";
import { withChildren } from "../../dag/tree";
import { choicesHint } from "../choices-hint";
import { descend, type Descent } from "../descent";
import { warnOfFormula } from "../notations/formula-warnings";
import { readFormula } from "../notations/read-formula";
import type { Findings, Found, Source } from "../source";
import type { RecordRequest } from "./options";

/** How many of the fields that a file has are kept for an error's hint. */
const MAX_LISTED = 50;

/** The roots of JSON or JSON Lines, with their formulas read, their heads and their keys. */
export function* readJsonRecords(source: Source, findings: Findings, request: RecordRequest): Findings {
  const reader = new RecordReader(source, request);
  let start: number | undefined;
  for (const found of findings) {
    if (found instanceof LivedagError) {
      yield found;
    } else {
      start ??= found.offset;
      yield source.attempt(found.offset, () => reader.root(found));
    }
  }
  const [missing] = reader.missing;
  if (missing === undefined || start === undefined) return;
  throw source.fault(
    start,
    `No record has the field ${quote(missing)}.`,
    fieldsHint(missing, reader.fields),
    "bad-column",
  );
}

class RecordReader {
  /** The fields to parse that no record has had yet, and, while there are any, the fields that records have had. */
  readonly missing: Set<string>;
  readonly fields = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly request: RecordRequest,
  ) {
    this.missing = new Set(request.parse);
  }

  root(found: Found): Found {
    const { parse, head, keyColumn } = this.request;
    const key = keyColumn === undefined ? found.key : keyOf(found.term, keyColumn);
    let { term } = found;
    if (this.missing.size > 0) addFields(term, this.fields);
    for (const field of parse) term = descend(this.withFormulas(term, field, field, found));
    if (head !== "" && term.label.kind === RECORD) {
      term = record(head, [...term.fields!.keys()], [...term.fields!.values()]);
    } else if (head !== "") {
      this.source.warn(
        found.offset,
        "not-a-record",
        `This root is a ${term.kind}, so it does not get the head ${head}.`,
      );
    }
    return { key, term, offset: found.offset };
  }

  /** `term` with the formulas of `field` read. `rest` is the part of that name still to be followed from here. */
  private *withFormulas(term: Term, rest: string | undefined, field: string, root: Found): Descent<Term> {
    const { kind, name } = term.label;
    if (rest === undefined) this.missing.delete(field);
    if (kind === STRING && rest === undefined) return name.trim() === "" ? term : this.formula(name, field, root);
    const children = term.childArray();
    if (kind === LIST) {
      for (let i = 0; i < children.length; i++) children[i] = yield this.withFormulas(children[i], rest, field, root);
      return withChildren(term, children);
    }
    const step = rest === undefined ? undefined : stepInto(term, rest);
    if (!step) return term;
    children[step.index] = yield this.withFormulas(children[step.index], step.rest, field, root);
    return make(term.label, children);
  }

  private formula(text: string, field: string, root: Found): Term {
    const { source } = this;
    let term: Term;
    try {
      term = readFormula({ file: "", text, offset: 0 }, source.notation);
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      const offset = this.offsetOf(text, error.at?.offset ?? 0, field, root);
      const reason = offset === undefined ? `In the field ${quote(field)}: ${error.reason}` : error.reason;
      throw source.fault(offset ?? root.offset, reason, error.hint, error.code);
    }
    warnOfFormula(source, text, (index) => source.spot(this.offsetOf(text, index, field, root) ?? root.offset));
    return term;
  }

  /** Where the character at `index` of a field's string stands in the file, if the string has the usual escapes. */
  private offsetOf(text: string, index: number, field: string, { offset, end }: Found): number | undefined {
    const json = this.source.text.slice(offset, end);
    const name = json.indexOf(`${field.slice(field.lastIndexOf(".") + 1)}"`);
    const start = json.indexOf(JSON.stringify(text), name);
    return start < 0 ? undefined : offset + start + JSON.stringify(text.slice(0, index)).length - 1;
  }
}

/** The child of a record that a dotted name leads to first, and what is left of the name. A field may hold dots itself. */
function stepInto({ label }: Term, name: string): { index: number; rest: string | undefined } | undefined {
  for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) {
    const index = label.indexOf(name.slice(0, end));
    if (index >= 0) return { index, rest: end === name.length ? undefined : name.slice(end + 1) };
  }
  return undefined;
}

function keyOf(root: Term, field: string): string {
  let term = root;
  for (let rest: string | undefined = field; rest !== undefined;) {
    const step = stepInto(term, rest);
    if (!step) {
      const hint = fieldsHint(field, addFields(root, new Set()));
      throw new LivedagError("empty-cell", `This root has no field ${quote(field)} for its key.`, { hint });
    }
    [term, rest] = [term.child(step.index), step.rest];
  }
  const { kind, name } = term.label;
  if ((kind === STRING || kind === NUMBER) && name !== "") return normalName(name);
  const reason = `The field ${quote(field)} holds ${print(term, 40)}, which is no key.`;
  throw new LivedagError("empty-cell", reason, { hint: "a key is a number, or a string that is not empty" });
}

/** Adds the dotted names of the fields in `root`, the outer ones first. Of a list, the first element stands for all. */
function addFields(root: Term, names: Set<string>): Set<string> {
  const pending: [prefix: string, term: Term][] = [["", root]];
  for (const [prefix, term] of pending) {
    if (pending.length > 10 * MAX_LISTED) break;
    if (term.label.kind === LIST && term.first) pending.push([prefix, term.first]);
    for (const [name, child] of term.fields ?? []) {
      if (names.size > MAX_LISTED) return names;
      names.add(prefix + name);
      if (child.arity > 0) pending.push([`${prefix}${name}.`, child]);
    }
  }
  return names;
}

function fieldsHint(wanted: string, fields: ReadonlySet<string>): string {
  if (fields.size === 0)
    return "there are no fields here: the roots are the elements of the top-level array, or the lines";
  const near = closest(wanted, fields) ?? [...fields].find((name) => name.endsWith(`.${wanted}`));
  const shown = [...fields].slice(0, MAX_LISTED).map((name) => quote(name.slice(0, 60)));
  const listing = shown.join(", ") + (fields.size > MAX_LISTED ? ", …" : "");
  return choicesHint("fields", listing, near && quote(near));
}
