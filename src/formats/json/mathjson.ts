// MathJSON, as mathlive.io/math-json describes it. It is converted from and to a term of plain JSON, which the reader
// and the writer of JSON handle.
import { call, list, make, number, record, string, symbol } from "../../dag/build";
import { canonicalDecimal, isDecimal } from "../../dag/decimal";
import { LivedagError, quote } from "../../dag/error";
import { fold } from "../../dag/fold";
import { CALL, LIST, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { print } from "../../dag/text/printer";
import { pin } from "../../dag/tree";
import { descend, type Descent } from "../descent";
import { type Name, namesIn } from "../notations/names";
import { repeatingDecimal } from "../notations/repeating-decimal";
import { cannotHold } from "../output";
import type { Findings, Source } from "../source";
import { readJson, readJsonLines } from "./reader";

/**
 * Translates between MathJSON's names and livedag's. If several are read as one of ours, the first of them is written.
 */
class NameTable {
  readonly ours: ReadonlyMap<string, string>;
  private readonly theirs: ReadonlyMap<string, string>;

  constructor(rows: readonly Name[]) {
    const entries = rows.map(({ name, head }): [string, string] => [name, head]);
    this.ours = new Map(entries);
    this.theirs = new Map(entries.reverse().map(([theirs, ours]) => [ours, theirs]));
  }

  /** A name in backticks stands for itself. */
  read(name: string): string {
    return /^`[^]*`$/.test(name) ? name.slice(1, -1) : (this.ours.get(name) ?? name);
  }

  /** Whether one of MathJSON's names is read as `name`. */
  translatesTo(name: string): boolean {
    return this.theirs.has(name);
  }

  write(name: string): string {
    return this.theirs.get(name) ?? (isName(name) && !this.ours.has(name) && name !== "List" ? name : `\`${name}\``);
  }
}

const TABLE = namesIn("MathJSON");
const HEADS = new NameTable(TABLE.filter(({ takes }) => takes !== "0"));
const SYMBOLS = new NameTable(TABLE.filter(({ takes }) => takes === "0"));
const NOT_FINITE = new Map([
  ["NaN", "NaN"],
  ["Infinity", "PositiveInfinity"],
  ["+Infinity", "PositiveInfinity"],
  ["-Infinity", "NegativeInfinity"],
]);

let namePattern: RegExp | undefined;
const isName = (text: string): boolean =>
  !NOT_FINITE.has(text) &&
  (namePattern ??= new RegExp(String.raw`^[\p{XIDS}_\p{Extended_Pictographic}][\p{XIDC}\p{Emoji}\u200d]*$`, "u")).test(
    text,
  );

/** An array that starts with a function's name, such as `["Add", 1, 2]`, is one expression and not three. */
const ONE_CALL =
  /^\s*\[\s*"(?!(?:Pi|True|False|NaN|Nothing|\w*Infinity|ExponentialE|ImaginaryUnit)")(?:[A-Z][a-z]\w*|D|GCD|LCM)"\s*,/;

/** Reads the roots that `json` or `jsonl` would, each as an expression. */
export function readMathJson(source: Source, byLine: boolean): Findings {
  const found = byLine ? readJsonLines(source) : readJson(source, { key: 1, always: ONE_CALL.test(source.text) });
  const head = byLine || ONE_CALL.test(source.text) ? undefined : /^\s*\[\s*"([a-z]\w+|[fgh])"\s*,/.exec(source.text);
  if (head) {
    const reason = `This array is read as several expressions, not as one call of ${head[1]}.`;
    const hint = `put one call in a second pair of brackets; a first expression that is a symbol reads {"sym": "${head[1]}"}`;
    source.warn(head[0].indexOf("["), "guessed-roots", reason, hint);
  }
  const tracker = new NameTracker(source);
  return source.convert(found, (json, offset) => {
    tracker.offset = offset;
    return descend(expression(json, tracker));
  });
}

/** Translates the names of one file, and warns if two of them become one, as `Sin` and `sin` do. */
class NameTracker {
  /** Where the root in hand starts. */
  offset = 0;
  /** For each table, and each of our names that it knows, the names in the file that were read as it. */
  private readonly seen = new Map([HEADS, SYMBOLS].map((names) => [names, new Map<string, Set<string>>()]));

  constructor(private readonly source: Source) {}

  name(names: NameTable, theirs: string): string {
    const ours = names.read(theirs);
    if (!names.translatesTo(ours)) return ours;
    const seen = this.seen.get(names)!;
    const spellings = seen.get(ours) ?? new Set<string>();
    if (spellings.has(theirs)) return ours;
    // Two names of the table, such as Negate and Subtract, are meant to become one.
    const other = [...spellings].find((name) => names.ours.has(name) !== names.ours.has(theirs));
    seen.set(ours, spellings.add(theirs));
    if (other !== undefined) {
      const reason = `The names ${quote(other)} and ${quote(theirs)} are both read as ${ours}.`;
      this.source.warn(this.offset, "name-collision", reason, "if they mean different things, rename one");
    }
    return ours;
  }

  /** An object is one expression, so of `num`, `sym`, `str`, `fn` and `dict` only one is read. */
  checkObject(json: Term): void {
    const kinds = json.arity > 1 ? json.label.fields.filter((name) => /^(?:num|sym|str|fn|dict)$/.test(name)) : [];
    if (kinds.length < 2) return;
    const reason = `An object in this expression has the fields ${kinds.join(" and ")}, and only one of them is read.`;
    this.source.warn(this.offset, "dropped-field", reason);
  }
}

function* expression(json: Term, tracker: NameTracker): Descent<Term> {
  const { kind, name } = json.label;
  if (kind === NUMBER || kind === SYMBOL) return json;
  if (kind === STRING) return shorthand(name, tracker);
  if (kind === RECORD) tracker.checkObject(json);
  const items = kind === LIST ? json : field(json, "fn", LIST);
  if (items?.first) {
    const operands = items.childArray();
    const head = field(items.first, "sym", STRING)?.value ?? items.first.value;
    for (let i = head === undefined ? 0 : 1; i < operands.length; i++)
      operands[i] = yield expression(operands[i], tracker);
    if (head === undefined) return call("apply", operands);
    return head === "List" ? list(operands.slice(1)) : call(tracker.name(HEADS, head), operands.slice(1));
  }
  const dictionary = field(json, "dict", RECORD);
  if (dictionary) return yield entries(dictionary, tracker);
  const [num, sym, str] = ["num", "sym", "str"].map((name) => field(json, name, STRING));
  const atom = (num && numeral(num.value!)) ?? field(json, "num", NUMBER) ?? str;
  if (atom) return atom;
  if (sym) return symbol(tracker.name(SYMBOLS, sym.value!));
  throw new LivedagError("syntax", `This is no MathJSON expression: it holds ${print(json, 60)}.`, {
    hint: 'an array reads ["Add", 1, "x"], and an object has num, sym, str, fn or dict',
  });
}

/** In a dictionary, strings and arrays are plain data, and only an object is an expression. */
function* entries(json: Term, tracker: NameTracker): Descent<Term> {
  const values = json.childArray();
  for (const [i, value] of values.entries()) {
    if (value.label.kind >= LIST)
      values[i] = yield value.label.kind === LIST ? entries(value, tracker) : expression(value, tracker);
  }
  return make(json.label, values);
}

function field(json: Term, name: string, kind: number): Term | undefined {
  const index = json.label.indexOf(name);
  return index >= 0 && json.child(index).label.kind === kind ? json.child(index) : undefined;
}

function shorthand(text: string, tracker: NameTracker): Term {
  if (/^'[^]*'$/.test(text)) return string(text.slice(1, -1));
  if (isName(text) || /^`[^]*`$/.test(text)) return symbol(tracker.name(SYMBOLS, text));
  return numeral(text) ?? string(text);
}

/** The number in a string. A repeating decimal, such as `1.(3)`, is a quotient. */
function numeral(written: string): Term | undefined {
  if (NOT_FINITE.has(written)) return symbol(NOT_FINITE.get(written)!);
  const text = written.replace(/\s/g, "").replace(/^\+(?!-)|(?<=\d)[nd]$/g, "");
  if (isDecimal(text)) return number(text);
  const parts = /^(-?)(\d*)\.(\d*)\((\d+)\)(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fixed, period, power = "0"] = parts;
  return repeatingDecimal(sign, whole, fixed, period, power);
}

/** The plain JSON of an expression. */
export function toMathJson(root: Term): Term {
  const json = fold<Term, Term>(root, (term, children) => {
    const made = jsonOf(term, children);
    return term.pinned ? pin(made) : made;
  });
  // As a file's first element, a bare name would look like a function's.
  return root.label.kind === SYMBOL ? tagged(root, json) : json;
}

function jsonOf(term: Term, children: Term[]): Term {
  const { label } = term;
  const { kind, name } = label;
  if (kind === SYMBOL) return string(SYMBOLS.write(name));
  if (kind === STRING) return string(`'${name}'`);
  if (kind === NUMBER) {
    const exact = Number.isFinite(Number(name)) && canonicalDecimal(String(Number(name))) === label.canonical;
    return exact ? term : record("", ["num"], [string(name)]);
  }
  if (kind === LIST) return list([string("List"), ...children]);
  if (kind === CALL)
    return list([string(name === "-" && term.arity === 1 ? "Negate" : HEADS.write(name)), ...children]);
  if (name !== "") throw cannotHold("a record with a head", term);
  const values = children.map((json, i) => tagged(term.child(i), json));
  return record("", ["dict"], [make(label, values)]);
}

/**
 * `json`, the MathJSON of `term`, as `{"sym": …}` or `{"fn": …}`. In a dictionary the short forms would be plain data.
 */
function tagged(term: Term, json: Term): Term {
  if (term.label.kind === STRING) return term;
  if (json.label.kind === STRING) return record("", ["sym"], [json]);
  return json.label.kind === LIST ? record("", ["fn"], [json]) : json;
}
