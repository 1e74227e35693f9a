import { CALL, LIST } from "../../dag/label";
import { INFIX } from "../../dag/text/operators";
import { showName } from "../../dag/text/printer";
import { showSyntax } from "../../query/plan/show";
import { type Branch, type Statement, type Syntax, usesIn } from "../../query/syntax/syntax";

/** Trying more places than this for a `...` would be slow, and the hint no longer obvious. */
const MAX_BRANCHES = 24;

/** Small changes to a query that are often what was meant, the smallest first, each with the hint that names it. */
export function* remediesOf(statement: Statement): Generator<[changed: Statement, hint: string]> {
  const [source, ...others] = statement.sources;
  if (!source.pattern) return;
  const branches = [...usesIn(source.pattern).keys()]
    .filter((part): part is Branch => part.type === "branch" && (part.kind === CALL || part.kind === LIST))
    .slice(0, MAX_BRANCHES);
  if (statement.strict) yield [{ ...statement, strict: false }, "it matches without strict"];

  const heads = [
    ...new Set(
      branches
        .filter((call) => call.kind === CALL && !call.headIsSlot && call.children.length > 1)
        .map(({ head }) => head),
    ),
  ];
  const operators = heads.filter((head) => ["+", "*", "and", "or"].includes(head));
  for (const law of ["comm", "assoc", "ac"]) {
    const single = law === "comm" ? heads : operators;
    for (const some of [...single.map((head) => [head]), operators, single]) {
      const comm = new Set([...statement.comm, ...(law === "assoc" ? [] : some)]);
      const assoc = new Set([...statement.assoc, ...(law === "comm" ? [] : some)]);
      if (comm.size + assoc.size === statement.comm.size + statement.assoc.size) continue;
      const names = some.map((head) => (INFIX.has(head) ? head : showName(head)));
      yield [{ ...statement, comm, assoc }, `it matches with modulo ${law}(${names.join(", ")})`];
    }
  }

  if (!statement.algebra) {
    const [comm, assoc] = [statement.comm, statement.assoc].map((heads) => new Set([...heads, "+", "*"]));
    yield [{ ...statement, comm, assoc, algebra: true }, "it matches with modulo algebra"];
  }

  for (const branch of branches) {
    const dots: Syntax = { type: "sequence", at: branch.at, name: undefined };
    const { children } = branch;
    for (const widened of [
      [...children, dots],
      [dots, ...children],
      [dots, ...children, dots],
    ]) {
      const changed = { ...branch, children: widened };
      const pattern = replaced(source.pattern, branch, changed, new Map());
      yield [
        { ...statement, sources: [{ ...source, pattern }, ...others] },
        `it matches with ..., as in ${showSyntax(changed)}`,
      ];
    }
  }
}

function replaced(syntax: Syntax, old: Syntax, now: Syntax, made: Map<Syntax, Syntax>): Syntax {
  if (syntax === old) return now;
  if (!made.has(syntax)) {
    const below = (part: Syntax): Syntax => replaced(part, old, now, made);
    if (syntax.type === "bind") made.set(syntax, { ...syntax, pattern: below(syntax.pattern) });
    if (syntax.type === "branch" || syntax.type === "either")
      made.set(syntax, { ...syntax, children: syntax.children.map(below) });
  }
  return made.get(syntax) ?? syntax;
}
