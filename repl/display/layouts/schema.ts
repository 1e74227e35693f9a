// What `.schema` finds in a store, and how it is shown.
import { parse, type ReadonlyStore, type Term } from "../../../src/index";
import { type Interrupt, throwIfInterrupted } from "../../interruption";
import { BOLD, DIM } from "../colour";
import type { Layout } from "../layout";
import { inNotation, isJsonConstant, showField } from "../notation";
import { heading } from "../table";
import { preview } from "../cells/term-cell";
import { escaped, grouped, shortened } from "../text";

/** The nodes of one head and kind, or one field of such records. */
interface SchemaLine {
  readonly head: string;
  readonly kind: "record" | "call" | "list";
  readonly field?: string;
  /** The nodes, or those of them that have the field. */
  count: number;
  /** For a field: how many records there are, and how many of them have each kind of value in it. */
  readonly of?: number;
  readonly kinds?: Record<string, number>;
  example?: Term;
}

/** An example may be a whole file, so even a pipe gets only its start. */
const LONGEST_EXAMPLE = 60;

const kindOf = (term: Term): string => (!isJsonConstant(term) ? term.kind : term.name === "null" ? "null" : "boolean");
const saysNothing = (term: Term): boolean =>
  /^(?:null|""|\[\]|\{\})$/.test(term.children.length > 0 ? "" : String(term));
const byCount = (a: { count: number }, b: { count: number }): number => b.count - a.count;

/** The records, each with its fields, and then the calls and the lists, the commonest first. They count as `count` does. */
export function schemaOf(store: ReadonlyStore, only: string | undefined, interrupt: Interrupt): SchemaLine[] {
  const records = new Map<string, { count: number; groups: { record: Term; count: number }[] }>();
  for (const { group, count } of store.countBy(`?r @ ${only ? showHead(only) : ""}{}`, ["r"])) {
    const head = group.r.head!;
    if (only !== undefined && head !== only) continue;
    const entry = records.get(head) ?? records.set(head, { count: 0, groups: [] }).get(head)!;
    entry.count += count;
    entry.groups.push({ record: group.r, count });
  }
  const lines = [...records]
    .sort(([, a], [, b]) => byCount(a, b))
    .flatMap(([head, { count, groups }]): SchemaLine[] => [
      { head, kind: "record", count },
      ...fieldLines(head, count, groups, interrupt),
    ]);
  for (const { group, count } of store.countBy("?f(...)", ["f"])) {
    const head = group.f.name!;
    if (only === undefined || head === only)
      lines.push({ head, kind: "call", count, example: store.find(`${showHead(head)}(...) limit 1`)[0]?.term });
  }
  const lists = only === undefined ? store.count("[...]") : 0;
  if (lists > 0) lines.push({ head: "", kind: "list", count: lists, example: store.find("[...] limit 1")[0].term });
  return lines;
}

function fieldLines(
  head: string,
  of: number,
  groups: readonly { record: Term; count: number }[],
  interrupt: Interrupt,
): Iterable<SchemaLine> {
  const lines = new Map<string, SchemaLine>();
  for (const { record, count } of groups) {
    throwIfInterrupted(interrupt);
    for (const [field, value] of record.fields!) {
      if (!lines.has(field)) lines.set(field, { head, kind: "record", field, count: 0, of, kinds: {} });
      const line = lines.get(field)!;
      line.count += count;
      line.kinds![kindOf(value)] = (line.kinds![kindOf(value)] ?? 0) + count;
      if (!line.example || saysNothing(line.example)) line.example = value;
    }
  }
  return lines.values();
}

/** A head as a pattern has it. */
function showHead(head: string): string {
  const ticked = `\`${JSON.stringify(head).slice(1, -1).replaceAll("`", "\\`")}\``;
  return head === "_" ? ticked : String(parse(ticked));
}

/** Never 0% or 100% for what is only nearly so. */
function shareOf(count: number, of: number): string {
  return `${count === of ? 100 : Math.max(1, Math.min(99, Math.round((100 * count) / of)))}%`;
}

function kindsText({ kinds = {}, count }: SchemaLine): string {
  const entries = Object.entries(kinds).sort(([, a], [, b]) => b - a);
  return entries.map(([kind, n]) => (entries.length > 1 ? `${kind} ${shareOf(n, count)}` : kind)).join(", ");
}

function titleOf({ head, kind, field }: SchemaLine): string {
  if (field !== undefined) return `  ${showField(field)}`;
  return kind === "list" ? "[...]" : kind === "call" ? `${showHead(head)}(...)` : `${head && showHead(head)}{}`;
}

const exampleText = ({ example }: SchemaLine, notation: Parameters<typeof inNotation>[1]): string | undefined =>
  example && shortened(preview(example, notation), LONGEST_EXAMPLE);

export const SCHEMA: Layout<SchemaLine> = {
  noun: "line",
  names: ["head", "kind", "field", "count", "kinds", "example"],
  headings: ["head, field", "count", "present", "kinds", "example"].map((name) => heading(name)),
  json: (line, notation) => ({ ...line, example: exampleText(line, notation) }),
  csv: (line, notation) => [
    line.head,
    line.kind,
    line.field ?? "",
    String(line.count),
    kindsText(line),
    exampleText(line, notation) ?? "",
  ],
  cells: (line, onScreen, notation) => [
    { text: escaped(titleOf(line)), style: line.field === undefined ? BOLD : undefined },
    { text: (onScreen ? grouped : String)(line.count) },
    { text: line.of === undefined ? "" : shareOf(line.count, line.of) },
    { text: kindsText(line) },
    { text: escaped(exampleText(line, notation) ?? ""), style: DIM },
  ],
};
