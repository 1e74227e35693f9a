import { call, list, record, string } from "../../src/dag/build";
import { KINDS } from "../../src/dag/label";
import type { Term } from "../../src/index";
import type { Branch, FieldAccess, Statement, Syntax } from "../../src/query/syntax/syntax";
import { aggregate, isAggregate, operandOf } from "./aggregates";
import { counts, FUNCTIONS, TESTS, truth } from "./functions";
import type { Matcher } from "./matcher";
import { below, type Bound, type Node } from "./nodes";
import { ARITHMETIC, compute } from "./numbers";
import { areEqual, type Value } from "./order";
import { finds } from "./search";

/** What a value is computed from. */
export interface Context {
  matcher: Matcher;
  bound: Bound;
  /** The rows that aggregates go over. */
  group?: Bound[];
  /** The group's values of the fields that are selected. */
  selected?: Map<string, Value>;
  /** The rows of an inner query, each as one value. */
  ask(query: Statement, bound: Bound): Value[];
}

export const holds = (test: Syntax | undefined, context: Context): boolean =>
  !test || valueOf(test, context)?.name === "true";

export const textOfField = ({ record, path }: FieldAccess) => JSON.stringify([record.type, record.name, path]);

export function valueOf(syntax: Syntax, context: Context): Value {
  if (syntax.type === "leaf") return syntax.term;
  if (syntax.type === "slot") return context.bound.get(syntax.name)?.term;
  if (syntax.type === "parameter") return context.matcher.params[syntax.name];
  if (syntax.type === "field") {
    if (context.selected?.has(textOfField(syntax))) return context.selected.get(textOfField(syntax));
    return below(valueOf(syntax.record, context), syntax.path);
  }
  if (isAggregate(syntax)) {
    const operand = operandOf(syntax);
    const operands = context.group.map(
      (bound) => operand && valueOf(operand, { ...context, bound, selected: undefined }),
    );
    return aggregate(syntax, operands);
  }
  const branch = syntax as Branch;
  const name = syntax.type === "test" ? syntax.operator : branch.head;
  if (Object.hasOwn(FORMS, name)) return FORMS[name](branch, context);
  const options = name === "in" && (branch.children[1] as Branch);
  // Of a list that is written out, `in` tries each part that has a value.
  if (options && KINDS[options.kind] === "list") {
    const value = valueOf(branch.children[0], context);
    const parts = options.children.flatMap((child) => partsOf(child, "list", context) ?? []).map(([, part]) => part);
    return truth(parts.some((part) => value && part && areEqual(value, part)));
  }
  if (KINDS[branch.kind] === "record" || KINDS[branch.kind] === "list") return collected(branch, context);
  const values = branch.children.map((child) => valueOf(child, context));
  if (name === "coalesce") return values.find(counts);
  if (name in TESTS) return truth(!values.includes(undefined) && TESTS[name](...values));
  if (values.includes(undefined)) return undefined;
  if (name === "canonical") return context.matcher.canonical(values[0]);
  return name in ARITHMETIC ? compute(name, ...values) : FUNCTIONS[name](...values);
}

/** What follows the dots of a spread. */
const spreadOf = (child: Syntax): Syntax | undefined =>
  child.type === "spread" ? child.value : child.type === "sequence" ? { ...child, type: "slot" } : undefined;

/** What one child adds to a list or a record, with the names that a spread brings; undefined if it has no value. */
function partsOf(child: Syntax, kind: string, context: Context): [string | undefined, Term][] | undefined {
  const value = valueOf(spreadOf(child) ?? child, context);
  if (!spreadOf(child)) return value && [[undefined, value]];
  if (value?.kind !== kind) return undefined;
  return value.fields ? [...value.fields] : value.children.map((element) => [undefined, element]);
}

function collected({ kind, head, children, fields, forms }: Branch, context: Context): Value {
  const parts = children.map(
    (child, i) => partsOf(child, KINDS[kind], context) ?? (forms?.[i] === "optional" ? [] : undefined),
  );
  if (parts.includes(undefined)) return undefined;
  if (KINDS[kind] === "list") return list(parts.flat().map(([, element]) => element));
  const all = new Map(parts.flatMap((own, i) => own.map(([name, value]) => [name ?? fields[i], value] as const)));
  const [spread] = children.flatMap((child) => spreadOf(child) ?? []);
  return record(head || (spread ? valueOf(spread, context).head : ""), [...all.keys()], [...all.values()]);
}

/** The calls whose arguments are not simply values. */
const FORMS: Record<string, (call: Branch, context: Context) => Value> = {
  and: ({ children }, context) => truth(children.every((test) => holds(test, context))),
  or: ({ children }, context) => truth(children.some((test) => holds(test, context))),
  not: ({ children }, context) => truth(!holds(children[0], context)),
  "!=": (test, context) => truth(!holds({ ...test, head: "==" }, context)),
  if: ({ children: [test, a, b] }, context) => valueOf(holds(test, context) ? a : b, context),
  term: ({ children }, context) => filled(children[0], context),
  search({ children: [text, words] }, context) {
    // Of a list that is written out, each part that has a value is searched.
    const isWritten = KINDS[(text as Branch).kind] === "list";
    const value = isWritten ? undefined : valueOf(text, context);
    const parts = isWritten ? (text as Branch).children.flatMap((child) => partsOf(child, "list", context) ?? []) : [];
    const texts = value?.kind === "list" ? [...value.children] : [value, ...parts.map(([, part]) => part)];
    return truth(finds(texts, valueOf(words, context)));
  },

  exists: ({ query }, { ask, bound }) => truth(ask(query, bound).length > 0),
  first: ({ query }, { ask, bound }) => ask(query, bound)[0],
  all: ({ query }, { ask, bound }) => list(ask(query, bound).filter((row) => row !== undefined)),

  key({ children }, context) {
    const key = nodeOf(children[0], context)?.key;
    return key === undefined ? undefined : string(key);
  },
  shared({ children }, context) {
    const node = nodeOf(children[0], context);
    return truth(node?.key !== undefined && node.parents.length > 1);
  },
  same({ children }, context) {
    const [a, b] = children.map((slot) => nodeOf(slot, context));
    return truth(a?.key !== undefined && a.id === b?.id);
  },
  matches({ children: [slot, pattern] }, context) {
    const node = nodeOf(slot, context);
    return truth(node !== undefined && matchesAt(pattern, node, context));
  },
  contains({ children: [slot, pattern, stop] }, context) {
    const within = (node: Node): boolean =>
      node.children.some((child) =>
        context.matcher.isLink(node, child)
          ? within(child)
          : matchesAt(pattern, child, context) || (!matchesAt(stop, child, context) && within(child)),
      );
    const node = nodeOf(slot, context);
    return truth(node !== undefined && (matchesAt(pattern, node, context) || within(node)));
  },
  inside({ children: [slot, pattern, stop] }, context) {
    const above = (node: Node): boolean =>
      node.parents.some((parent) =>
        context.matcher.isPlace(parent)
          ? matchesAt(pattern, parent, context) || (!matchesAt(stop, parent, context) && above(parent))
          : above(parent),
      );
    const node = nodeOf(slot, context);
    return truth(node?.key !== undefined && above(node));
  },
};

const nodeOf = (slot: Syntax, { bound }: Context) => bound.get((slot as { name: string }).name);
const matchesAt = (pattern: Syntax | undefined, node: Node, { matcher, bound }: Context) =>
  pattern !== undefined && matcher.match(pattern, node, bound, true).length > 0;

/** A template with its slots filled in. */
function filled(template: Syntax, context: Context): Value {
  if (template.type === "computed") return valueOf(template.value, context);
  if (template.type !== "branch") return valueOf(template, context);
  const head = template.headIsSlot ? context.bound.get(template.head)?.term.name : template.head;
  const parts: [name: string, value: Value][] = template.children.flatMap((child, i) => {
    if (!spreadOf(child)) return [[template.fields[i], filled(child, context)]];
    const run = valueOf(spreadOf(child), context);
    if (run?.kind === "list") return run.children.map((element): [string, Term] => ["", element]);
    return run?.kind === "record" ? [...run.fields] : [["", undefined]];
  });
  const [names, values] = [parts.map(([name]) => name), parts.map(([, value]) => value)];
  if (head === undefined || values.includes(undefined)) return undefined;
  const kind = KINDS[template.kind];
  return kind === "record" ? record(head, names, values) : kind === "list" ? list(values) : call(head, values);
}
