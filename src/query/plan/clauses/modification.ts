// The actions of a `modify`, compiled over the rows of its query.
import type { LivedagError } from "../../../dag/error";
import { walk } from "../../match/pattern";
import type { Source } from "../../match/source";
import { type Action, conjuncts, isCall, type Statement, type Syntax } from "../../syntax/syntax";
import type { WholeBlock } from "../block";
import type { Compiler, Names } from "../compiler";
import { compileValue } from "../expression";
import { type Columns, type MatchNode, type PlanNode, project } from "../logical";
import { showSyntax } from "../show";
import { limited } from "./limit";
import { columnFor } from "./select";

export interface Modification {
  /** The query's rows in order, with the values of the actions as further columns. */
  readonly node: PlanNode;
  readonly actions: readonly PlannedAction[];
}

/** `key` and `value` are columns. */
export type PlannedAction = { readonly syntax: Action } & (
  | { readonly verb: "set"; readonly target: Target; readonly value: number }
  | { readonly verb: "delete"; readonly target: Target }
  | { readonly verb: "put"; readonly key: number; readonly value: number }
);

/** A node that a row leads to, and the names of the fields below it, if any. */
export interface Target {
  readonly node: Locator;
  readonly fields: readonly string[];
}

/** How a row leads to a stored node. */
export type Locator =
  /** The node of a slot of a source in the store; without a slot, the node that the source has matched. */
  | { readonly match: MatchNode; readonly slot: number | undefined }
  /** The node of a slot of `P in V`. `source` is `P`, and the column `place` tells which element it has matched. */
  | { readonly list: Target; readonly source: Source; readonly place: number; readonly slot: number };

const NO_PLACE = "a target is a slot of a pattern in the store, or an element of a stored list, or a field of either";

export function compileActions(
  compiler: Compiler,
  statement: Statement,
  block: WholeBlock,
  names: Names,
): Modification {
  const columns: Columns = [];
  const columnOf = (value: Syntax): number => columnFor(compiler, compileValue(compiler, value, names), columns);

  function targetOf({ at, target }: Action & { verb: "set" | "delete" }): Target {
    const refusal = (what: string): LivedagError => {
      const hint = statement.select
        ? "selected rows have no place; leave select out, or store a root with put"
        : NO_PLACE;
      return compiler.fault(at, "bad-rule", `${what} has no place in the store, so it cannot be changed.`, hint);
    };
    if (!target) {
      if (block.sites.length === 0) throw refusal("What the first source gives");
      return { node: { match: block.sites[0], slot: undefined }, fields: [] };
    }
    const found = statement.select ? undefined : placeOf(compiler, target, compileValue(compiler, target, names).used);
    if (!found) throw refusal(showSyntax(target));
    return found;
  }

  const actions = statement.actions!.map((syntax): PlannedAction => {
    if (syntax.verb === "put") return { verb: "put", syntax, key: columnOf(syntax.key), value: columnOf(syntax.value) };
    if (syntax.verb === "set") refuseJoinedAssignments(compiler, syntax.value);
    const target = targetOf(syntax);
    return syntax.verb === "set"
      ? { verb: "set", syntax, target, value: columnOf(syntax.value) }
      : { verb: "delete", syntax, target };
  });
  return { node: project(limited(block), columns), actions };
}

/** `set ?c.done = true and ?c.n = 2` would store the result of a test in `done`, and leave `n` as it is. */
function refuseJoinedAssignments(compiler: Compiler, value: Syntax): void {
  for (const part of conjuncts(value).slice(1)) {
    if (!isCall(part, "=", 2) || !/^(slot|field)$/.test(part.children[0].type)) continue;
    const hint = "a comma separates assignments; to compare here, write ==";
    throw compiler.fault(part.children[0].at, "bad-rule", "After and, this would compare, and set nothing.", hint);
  }
}

/** Where a slot or its field is, if that can be a stored node. `used` has the slot's column. */
function placeOf(compiler: Compiler, value: Syntax | undefined, [slot]: ReadonlySet<number>): Target | undefined {
  const [record, fields] = value?.type === "field" ? [value.record, value.path] : [value, []];
  if (record?.type !== "slot") return undefined;
  compiler.use(slot);
  const match = compiler.owners.get(slot);
  if (match) {
    compiler.use(match.detail);
    return { node: { match, slot }, fields };
  }
  const element = compiler.elements.get(slot);
  const list = element && placeOf(compiler, element.list.syntax, element.list.used);
  return list && { node: { list, source: element.source.withWays(), place: element.place, slot }, fields };
}

/** Refuses a target whose slot binds no node, but a head, a run of children, a field's name or the rest of a record. */
export function checkTargets(compiler: Compiler, { actions }: Modification): void {
  const isNode = (node: Locator): boolean => {
    if ("list" in node && !isNode(node.list.node)) return false;
    const { pattern } = "list" in node ? node.source : node.match.source;
    return (
      node.slot === undefined ||
      walk(pattern).some((part) => "slot" in part && part.type !== "sequence" && part.slot === node.slot)
    );
  };
  for (const action of actions) {
    if (action.verb === "put" || isNode(action.target.node)) continue;
    const reason = "This target is a head, a name or a run of children, and no node of the store.";
    throw compiler.fault(action.syntax.at, "bad-rule", reason, "name the node around it with ?n @, and set that");
  }
}
