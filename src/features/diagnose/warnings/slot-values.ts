// What a slot can be bound to, as far as the store tells without running the query.
import { globTest } from "../../../dag/glob";
import { CALL, RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Branch, SourceSyntax, Statement, Syntax } from "../../../query/syntax/syntax";
import type { Root } from "../../../table/root";
import type { Vocabulary } from "./vocabulary";

/** A child of a record or a call in a pattern. */
export interface Position {
  readonly parent: Branch;
  readonly step: string | number;
  /** What follows its source's `from`. */
  readonly glob: string | undefined;
}

/** A slot or a `$name` at such a position. */
export interface Occurrence extends Position {
  readonly syntax: Syntax & { readonly type: "slot" | "parameter" };
}

/** What a query is run on, and with. */
export interface Setting {
  readonly vocabulary: Vocabulary;
  readonly views: { has(name: string): boolean };
  roots(): Iterable<Root>;
  isUserFunction(name: string): boolean;
  /** The value of a literal or a `$name`. */
  constant(syntax: Syntax): Term | undefined;
}

/** The slots and `$names` that every match of a source's pattern has. That leaves out the ones inside a `|`. */
export function occurrencesIn(source: SourceSyntax, statement: Statement, setting: Setting): Occurrence[] {
  // The elements of a computed list, and the facts of a view, need not be stored.
  if (!source.pattern || source.in || source.along) return [];
  const glob = source.from && setting.constant(source.from)?.value;
  const occurrences: Occurrence[] = [];
  const parts = new Set([source.pattern]);
  for (const parent of parts) {
    if (parent.type === "bind") parts.add(parent.pattern);
    if (parent.type !== "branch" || (parent.kind === CALL && setting.views.has(parent.head))) continue;
    const keepsOrder = parent.kind === CALL && hasFixedArguments(parent, statement);
    parent.children.forEach((syntax, i) => {
      parts.add(syntax);
      const step =
        parent.kind === RECORD && parent.forms?.[i] !== "slot" ? parent.fields[i] : keepsOrder ? i : undefined;
      if (step !== undefined && (syntax.type === "slot" || syntax.type === "parameter"))
        occurrences.push({ syntax: syntax as Occurrence["syntax"], parent, step, glob });
    });
  }
  return occurrences;
}

/** For `?c @ Card{…}` at the top of a source: the slot's name, and the record that has its fields. */
export function namedRecordIn(
  source: SourceSyntax,
  setting: Setting,
): [name: string, record: Omit<Position, "step">] | undefined {
  const { pattern, from } = source;
  if (source.in || pattern?.type !== "bind" || pattern.pattern.type !== "branch" || pattern.pattern.kind !== RECORD)
    return undefined;
  return [pattern.name, { parent: pattern.pattern, glob: from && setting.constant(from)?.value }];
}

/** Whether each child of a call's pattern matches the argument at its own index. */
function hasFixedArguments({ head, headIsSlot, children }: Branch, { comm, assoc, algebra }: Statement): boolean {
  return (
    !algebra && !headIsSlot && !comm.has(head) && !assoc.has(head) && children.every(({ type }) => type !== "sequence")
  );
}

/** What is stored where `occurrence` stands, without `null`: a sample of it, or lazily all. */
export function* valuesAt(occurrence: Position, setting: Setting, extent: "sample" | "all"): Generator<Term> {
  const { parent, step, glob } = occurrence;
  const head = parent.headIsSlot || parent.head === "" ? undefined : parent.head;
  const { vocabulary } = setting;
  const nodes = glob === undefined ? vocabulary[extent](parent.kind, head) : nodesUnder(glob, setting, extent);
  const required = parent.fields.filter(
    (field, i) => field !== undefined && (parent.forms?.[i] ?? "plain") === "plain",
  );
  for (const node of nodes) {
    const { label } = node;
    if (label.kind !== parent.kind || (head !== undefined && label.name !== head)) continue;
    const fits =
      label.kind === CALL
        ? node.arity === parent.children.length
        : required.every((field) => label.indexOf(field!) >= 0);
    const index = typeof step === "string" ? label.indexOf(step) : step;
    if (fits && index >= 0 && node.child(index).name !== "null") yield node.child(index);
  }
}

/** For a sample: how many keys are tried, and how many nodes are taken. */
const [SAMPLE_KEYS, SAMPLE_NODES] = [100_000, 2000];

function* nodesUnder(glob: string, setting: Setting, extent: "sample" | "all"): Generator<Term> {
  const matches = globTest(glob);
  let [keys, nodes] = extent === "sample" ? [SAMPLE_KEYS, SAMPLE_NODES] : [Infinity, Infinity];
  for (const { key, term } of setting.roots()) {
    if (--keys < 0) return;
    const parts = new Set(matches(key) ? [term] : []);
    for (const part of parts) {
      if (--nodes < 0) return;
      yield part;
      for (let i = 0; i < part.arity && parts.size <= nodes + SAMPLE_NODES; i++)
        if (part.child(i).arity > 0) parts.add(part.child(i));
    }
  }
}
