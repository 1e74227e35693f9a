// A number is never equal to a string, nor less or greater. So a join or a comparison of the two is a slip, as when one
// table has its ids in quotes, or a date, which is a string, is compared with Date.now().
import { CALL, LIST, NUMBER, STRING } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Misreading } from "../../../dag/text/misreading";
import { COMPARISON, INFIX } from "../../../dag/text/operators";
import { print } from "../../../dag/text/printer";
import { showSyntax } from "../../../query/plan/show";
import { type Branch, partsOf, type Statement, type Syntax, TAKES_QUERY, usesIn } from "../../../query/syntax/syntax";
import { namedRecordIn, type Occurrence, occurrencesIn, type Position, type Setting, valuesAt } from "./slot-values";

/** A value that seems to be always a number, or always a string. */
interface Operand {
  readonly kind: number;
  readonly example: Term | undefined;
  /** `kind` may come from a sample. This reads all the stored values, and tells whether they all have that kind. */
  isCertain(): boolean;
}

/** The first position of each slot that is in scope. One that names a whole record has no `step`. */
type Slots = Map<string, Omit<Position, "step"> & Partial<Position>>;

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "^"]);
/** A query that calls one of these expects values of several kinds. */
const KIND_TESTS = new Set(["number", "integer", "string"]);
/** These take a text as their first argument, and give nothing for a number or a record. */
const OF_TEXT = new Set(
  "search regex extract includes split trim replace fold lower upper length slice epoch".split(" "),
);
/** Their arguments are patterns or templates, in which an operator computes nothing. */
const QUOTING = new Set(["matches", "contains", "inside", "term", "normal"]);

const isCall = (syntax: Syntax): syntax is Branch => syntax.type === "branch" && syntax.kind === CALL;
const isDate = (operand: Operand | undefined): boolean =>
  /^\d{4}-\d\d-\d\d(?:$|[T ])/.test(operand?.example?.value ?? "");

/** The joins and comparisons of numbers with strings in a query and its inner queries. */
export function* mixedKinds(statement: Statement, setting: Setting, slots: Slots = new Map()): Generator<Misreading> {
  for (const source of statement.sources) {
    if (source.query) yield* mixedKinds(source.query, setting);
    const named = namedRecordIn(source, setting);
    if (named && !slots.has(named[0])) slots.set(...named);
    for (const occurrence of occurrencesIn(source, statement, setting)) {
      const { syntax } = occurrence;
      const first = syntax.type === "slot" ? slots.get(syntax.name) : undefined;
      if (syntax.type === "slot" && !first) {
        slots.set(syntax.name, occurrence);
        continue;
      }
      const other = operandOf(syntax, slots, setting);
      const here = other && stored(occurrence, setting);
      if (differ(other, here)) yield first ? badJoin(syntax, other!, here!) : badComparison(syntax.at, here!, other!);
    }
  }
  const { guard, select } = statement;
  const values = [guard, ...(select?.columns ?? []).map(({ value }) => value)].filter((value) => value !== undefined);
  const testsKinds = values.some((value) =>
    [...usesIn(value).keys()].some((part) => isCall(part) && KIND_TESTS.has(part.head)),
  );
  const parts = new Set(values);
  for (const part of parts) {
    const isBuiltIn = isCall(part) && !setting.isUserFunction(part.head);
    if (isBuiltIn && QUOTING.has(part.head)) continue;
    if (isBuiltIn && part.query && TAKES_QUERY.has(part.head)) {
      yield* mixedKinds(part.query, setting, new Map(slots));
      continue;
    }
    const check = isBuiltIn && OF_TEXT.has(part.head) ? noTextIn : slipIn;
    const slip = isCall(part) && !testsKinds && check(part, slots, setting);
    if (slip) yield slip;
    for (const child of partsOf(part)) parts.add(child);
  }
}

/** A comparison of a number with a string, or arithmetic on a date. */
function slipIn({ head, children }: Branch, slots: Slots, setting: Setting): Misreading | undefined {
  const compares = INFIX.get(head) === COMPARISON;
  if (children.length !== 2 || !(compares || ARITHMETIC.has(head))) return undefined;
  const [a, b] = children.map((child) => operandOf(child, slots, setting));
  if (compares) {
    const readsStore = children.some(({ type }) => type === "slot" || type === "field");
    return readsStore && differ(a, b) ? badComparison(children[1].at, a!, b!) : undefined;
  }
  const index = [a, b].findIndex((operand) => isDate(operand) && operand!.isCertain());
  if (index < 0) return undefined;
  const reason = `This is ${described([a, b][index]!)}, so arithmetic on it has no value.`;
  return { offset: children[index].at, code: "mixed-kinds", reason, hint: DATE_HINT };
}

/** `search(?c.id, $q)` where ids are numbers, and `search(?c, $q)` where `?c` is the whole record. */
function noTextIn({ head, children: [first] }: Branch, slots: Slots, setting: Setting): Misreading | undefined {
  const isList = head === "search" && first?.type === "branch" && first.kind === LIST;
  for (const subject of isList ? first.children : [first]) {
    if (subject?.type !== "slot" && subject?.type !== "field") continue;
    const slip = (what: string, hint: string): Misreading => ({
      offset: subject.at,
      code: "mixed-kinds",
      reason: `This is ${what}, and ${head} reads only text.`,
      hint,
    });
    const position = subject.type === "slot" ? slots.get(subject.name) : undefined;
    if (position && position.step === undefined)
      return slip("a record", `name its field, as in ${showSyntax(subject)}.title`);
    const operand = operandOf(subject, slots, setting);
    if (operand?.kind === NUMBER && operand.isCertain())
      return slip(described(operand), `concat(${showSyntax(subject)}) is the text of a number`);
  }
  return undefined;
}

function operandOf(syntax: Syntax, slots: Slots, setting: Setting): Operand | undefined {
  if (syntax.type === "slot") {
    const first = slots.get(syntax.name);
    return first?.step === undefined ? undefined : stored({ ...first, step: first.step }, setting);
  }
  if (syntax.type === "field") {
    const { record, path } = syntax;
    const first = record.type === "slot" && path.length === 1 ? slots.get(record.name) : undefined;
    return first && first.step === undefined ? stored({ ...first, step: path[0] }, setting) : undefined;
  }
  if (isCall(syntax) && ARITHMETIC.has(syntax.head)) {
    // 2026-01-05 has a warning of its own.
    const mayBeDate =
      syntax.head === "-" &&
      [...usesIn(syntax).keys()].every((part) => part.type === "leaf" || (isCall(part) && part.head === "-"));
    return mayBeDate ? undefined : { kind: NUMBER, example: undefined, isCertain: () => true };
  }
  const constant = setting.constant(syntax);
  return constant && uniform([constant], () => [constant]);
}

function stored(occurrence: Position, setting: Setting): Operand | undefined {
  return uniform([...valuesAt(occurrence, setting, "sample")], () => valuesAt(occurrence, setting, "all"));
}

function uniform(sample: readonly Term[], all: () => Iterable<Term>): Operand | undefined {
  const kind = sample[0]?.label.kind;
  const haveKind = (values: Iterable<Term>): boolean => {
    for (const { label } of values) if (label.kind !== kind) return false;
    return true;
  };
  if ((kind !== NUMBER && kind !== STRING) || !haveKind(sample)) return undefined;
  return { kind, example: sample[0], isCertain: () => haveKind(all()) };
}

function differ(a: Operand | undefined, b: Operand | undefined): boolean {
  return a !== undefined && b !== undefined && a.kind !== b.kind && a.isCertain() && b.isCertain();
}

function described(operand: Operand): string {
  const noun = operand.kind === NUMBER ? "a number" : isDate(operand) ? "a date" : "a string";
  return operand.example ? `${noun} (${print(operand.example, 40)})` : noun;
}

const DATE_HINT =
  "a date is an ISO string, and compares with others; epoch(?d) gives its milliseconds, and in params a Date becomes such a string";

function badComparison(offset: number, a: Operand, b: Operand): Misreading {
  return {
    offset,
    code: "mixed-kinds",
    reason: `This compares ${described(a)} with ${described(b)}, and those are never equal, less or greater.`,
    hint:
      isDate(a) || isDate(b)
        ? DATE_HINT
        : "give both as numbers, or both as strings; concat(?n) is the text of a number",
  };
}

function badJoin({ at, name }: Occurrence["syntax"], first: Operand, second: Operand): Misreading {
  return {
    offset: at,
    code: "mixed-kinds",
    reason: `?${name} is ${described(second)} here and ${described(first)} before, and those never join.`,
    hint: "store both as one kind; or use two slots, and compare them as text: where concat(?a) == concat(?b)",
  };
}
