// The actions of a `modify`, compiled over the rows of its query.
import type { LivedagError } from "../../dag/error";
import { walk } from "../../query/match/pattern";
import { type Action, conjuncts, isCall, type Statement, type Syntax } from "../../query/syntax/syntax";
import type { WholeBlock } from "../../query/plan/block";
import type { Compiler, Names } from "../../query/plan/compiler";
import { compileValue } from "../../query/plan/expression";
import { type Columns, project } from "../../query/plan/logical";
import { showSyntax } from "../../query/plan/show";
import { limited } from "../../query/plan/clauses/limit";
import type { Locator, Modification, PlannedAction, Target } from "../../query/plan/clauses/modification";
import { columnFor } from "../../query/plan/clauses/select";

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
