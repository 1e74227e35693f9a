// A rule keeps the fields that its pattern does not name, and replaces those that it names. So
// `{id: 3} => {status: "done"}` drops `id`, the very field that it selects by.
import { RECORD } from "../../../dag/label";
import type { Misreading } from "../../../dag/text/misreading";
import { showField } from "../../../dag/text/printer";
import { type Branch, partsOfStatement, type Statement, type Syntax, usesIn } from "../../../query/syntax/syntax";
import { isCode } from "./code-slips";

/** The fields by which a rule selects records, and which it then drops, most likely without meaning to. */
export function droppedFields(rule: Statement): Misreading[] {
  const [pattern, others] = [rule.sources[0]?.pattern, rule.sources.slice(1)];
  if (!rule.template || !pattern) return [];
  const carried = slotsIn([rule.template]);
  const tested = slotsIn(partsOfStatement({ ...rule, sources: others, template: undefined }));
  const seen = new Set<Syntax>();

  function compare(left: Syntax, right: Syntax): Misreading[] {
    if (seen.size === seen.add(left).size) return [];
    // In a rule between two pieces of code the fields are generated, so the user could not add one to the template.
    if (isCode({ syntax: left }, rule.text) && isCode({ syntax: right }, rule.text)) return [];
    if (left.type === "bind") return carried.has(left.name) ? [] : compare(left.pattern, right);
    if (left.type === "either") return left.children.flatMap((choice) => compare(choice, right));
    if (!isRecord(left) || !isRecord(right) || isConversion(left, right, carried) || isRemoval(left, right)) return [];
    return left.children.flatMap((child, i) => {
      const field = left.fields[i];
      if (field === undefined || left.forms?.[i] === "slot") return [];
      if (right.fields.includes(field)) return compare(child, right.children[right.fields.indexOf(field)]);
      const slots = [...slotsIn([child])];
      const selects = child.type === "slot" ? tested.has(child.name) : child.type !== "any";
      if (!selects || slots.some((slot) => carried.has(slot))) return [];
      return {
        offset: child.at,
        code: "dropped-field",
        reason: `This rule selects by the field ${showField(field)}, and drops it.`,
        hint: `a field that the pattern names is kept only if the template names it too; add ${showField(field)} there, or change just one field with modify ?r @ PATTERN set ?r.field = value`,
      };
    });
  }
  return compare(pattern, rule.template);
}

const isRecord = (syntax: Syntax): syntax is Branch => syntax.type === "branch" && syntax.kind === RECORD;

function slotsIn(roots: readonly Syntax[]): Set<string> {
  const parts = roots.flatMap((root) => [...usesIn(root).keys()]);
  return new Set(parts.flatMap((part) => (part.type !== "parameter" && "name" in part && part.name) || []));
}

/** `Binary{op: "**", left: ?a} => Power{base: ?a}` builds another kind of record from the parts that it wants. */
function isConversion(left: Branch, right: Branch, carried: ReadonlySet<string>): boolean {
  return left.head !== "" && right.head !== "" && left.head !== right.head && carried.size > 0;
}

/** `{id: 3, draft: true} => {id: 3}` does nothing but drop one field, so that is what it is for. */
function isRemoval(left: Branch, right: Branch): boolean {
  const repeats = (child: Syntax, i: number): boolean => {
    const old = left.children[left.fields.indexOf(right.fields[i])];
    if (old?.type === "leaf" && child.type === "leaf") return old.term.equals(child.term);
    return old?.type === child.type && "name" in old && "name" in child && old.name === child.name;
  };
  return (
    left.head === right.head && left.children.length === right.children.length + 1 && right.children.every(repeats)
  );
}
