import { number } from "../../../dag/build";
import { callSyntax } from "../../syntax/precedence";
import {
  type Branch,
  partsOfStatement,
  type SourceSyntax,
  sourceSyntax,
  type Statement,
  type Syntax,
} from "../../syntax/syntax";
import { slotNamesIn } from "../clauses/from";

// Builds the syntax of the rules that are generated for a view, and inspects the written definitions that they come from.

export function querySource(query: Statement): SourceSyntax {
  return sourceSyntax(query.sources[0].at, undefined, query);
}

export function atom(name: string, args: readonly Syntax[]): Branch {
  return callSyntax(name, args, args[0]?.at ?? 0);
}

/** A slot that no text can name. */
export function freshSlot(name: string): Syntax {
  return { type: "slot", at: 0, name: `${name}·` };
}

export function leafAt(at: number, digits: string): Syntax {
  return { type: "leaf", at, term: number(digits) };
}

/** `statement` with more sources. They come last, since a slot takes its value from the first source that has it. */
export function joinedWith(statement: Statement, ...atoms: Branch[]): Statement {
  return { ...statement, sources: [...statement.sources, ...atoms.map((call) => sourceSyntax(call.at, call))] };
}

/** `statement` with more conditions in its guard. */
export function guardedBy(statement: Statement, tests: readonly Syntax[]): Statement {
  const both = (all: Syntax | undefined, test: Syntax): Syntax =>
    all ? callSyntax("and", [all, test], test.at) : test;
  return { ...statement, guard: tests.reduce(both, statement.guard) };
}

export function slotName(syntax: Syntax | undefined): string | undefined {
  return syntax?.type === "slot" ? syntax.name : undefined;
}

/** The names that some sources bind, the optional ones aside. */
export function namesBoundBy(sources: readonly SourceSyntax[]): Set<string> {
  const namesOf = ({ pattern, query, optional }: SourceSyntax): Iterable<string> => {
    if (optional) return [];
    return pattern
      ? slotNamesIn(pattern)
      : (query!.select?.columns.map(({ name }) => name) ?? namesBoundBy(query!.sources));
  };
  return new Set(sources.flatMap((source) => [...namesOf(source)]));
}

/** How often a slot is written in a definition. */
export function mentions(name: string, args: readonly Syntax[], statement: Statement): number {
  return [...args, ...partsOfStatement(statement)].flatMap(slotNamesIn).filter((each) => each === name).length;
}

/** Whether `modulo` makes terms the same that are not equal. */
export function hasLaws({ comm, assoc }: Statement): boolean {
  return comm.size + assoc.size > 0;
}
