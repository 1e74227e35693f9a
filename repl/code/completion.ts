import type { ReadonlyStore } from "../../src/index";

/** The strings of a query, the last of which may be open, with the `js` or `ts` before each. */
const STRINGS = /(\b(?:[jt]s|type))?"((?:\\.|[^"\\])*)("?)/g;

/** Within `js"…"`, Tab offers the pattern's slots and the names in the loaded code. Elsewhere this gives nothing. */
export function namesInCode(query: string, store: ReadonlyStore): [names: string[], typed: string] | undefined {
  const [, tag, code, closed] = [...query.matchAll(STRINGS)].at(-1) ?? [];
  if (!tag || closed) return undefined;
  const typed = /[\w$]*$/.exec(code)![0];
  if (typed === "") return [[], typed];
  const slots = query.slice(0, -typed.length).match(/\$+[A-Z][A-Z\d_]*/g) ?? [];
  const groups = store.countBy("Identifier{name: ?name} where ?name glob $start", ["name"], { start: `${typed}*` });
  return [[...slots, ...groups.map(({ group }) => group.name.value!)], typed];
}
