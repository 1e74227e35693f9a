import { type Grammar, makeRecipe, type Node, type Semantics } from "ohm-js";
import { number, string, symbol } from "../../dag/build";
import { type LivedagError, placing, type Spot } from "../../dag/error";
import { CALL, LIST, normalName, RECORD, recordLabel } from "../../dag/label";
import { readQuoted } from "../../dag/quoted";
import { NAME_PATTERN } from "../../dag/scanner";
import { unexpected } from "../../dag/syntax-error";
import { callSyntax, group, headOf, type Operand, type Token } from "./grouping";
import { checkNesting, MAX_PATTERN_DEPTH, TOO_DEEP, USE_A_PARAMETER } from "./nesting";
import { queryError } from "./query-error";
import { RECIPE } from "./recipe.generated";
import { faultAt, partsOf, type SourceSyntax, type Statement, type Syntax } from "./syntax";

/** @internal */
declare module "ohm-js" {
  /** Ohm exports this, but its types leave it out. */
  export function makeRecipe(recipe: unknown): Grammar;
}

const NAME = new RegExp(`^(?:${NAME_PATTERN})?`, "u");

let ohm: { grammar: Grammar; semantics: Semantics } | undefined;

/** Reads a query or a rule. */
export function parseStatement(text: string): Statement {
  checkNesting(text);
  if (!ohm) {
    const grammar = makeRecipe(JSON.parse(RECIPE));
    const node = function (this: Node): Node {
      return this;
    };
    ohm = { grammar, semantics: grammar.createSemantics().addOperation("node", { Statement: withArity(node, 5) }) };
  }
  const match = ohm.grammar.match(text);
  if (match.failed()) throw queryError({ file: "<query>", text, offset: match.getInterval().startIdx });
  return new Parser(text).statement(ohm.semantics(match).node() as Node);
}

/** Ohm checks an action's declared parameters against its rule. */
function withArity<T extends object>(action: T, arity: number): T {
  return Object.defineProperty(action, "length", { value: arity });
}

/** The items of `first ("," rest)*`. */
const listed = (first: Node, rest: Node): Node[] => [first, ...rest.children];
/** The items of `(first ("," rest)*)?` in brackets. */
const bracketed = ({ children: [, first, , rest] }: Node): Node[] =>
  first.numChildren === 0 ? [] : listed(first.child(0), rest.child(0));
const offsetOf = (node: Node): number => node.source.startIdx;
const tokenOf = (node: Node): Token => ({ text: node.sourceString, at: offsetOf(node) });

/** Turns Ohm's tree into syntax, top down, since a `let` binds names for what follows it. */
class Parser {
  private readonly scope: [name: string, value: Syntax][] = [];
  private readonly depths = new Map<Syntax, number>();

  constructor(private readonly text: string) {}

  private spot(node: Node): Spot {
    return { file: "<query>", text: this.text, offset: offsetOf(node) };
  }

  private fault(node: Node, reason: string, hint?: string): LivedagError {
    return faultAt(this.text, offsetOf(node), "syntax", reason, hint);
  }

  statement({ children: [first, , others, template, clauses] }: Node): Statement {
    const sources = listed(first, others).map((source) => this.source(source));
    const statement: Statement = { text: this.text, sources, comm: new Set(), assoc: new Set(), order: [] };
    for (const { children } of template.children) {
      const [, term, scopes, , joined] = children;
      statement.template = this.whole(term);
      this.scopes(scopes, sources[0]);
      for (const source of joined.children) sources.push(this.source(source));
    }
    const seen = new Set<string>();
    for (const clause of clauses.children.map((node) => node.child(0))) {
      if (seen.has(clause.ctorName)) throw this.fault(clause, `${clause.child(0).sourceString} is given twice.`);
      seen.add(clause.ctorName);
      this.clause(clause, statement);
    }
    return statement;
  }

  private source({ children: [term, scopes] }: Node): SourceSyntax {
    return this.scopes(scopes, { pattern: this.whole(term), atRoot: false, from: undefined });
  }

  private scopes(scopes: Node, source: SourceSyntax): SourceSyntax {
    for (const scope of scopes.children.map((node) => node.child(0))) {
      if (scope.ctorName === "Scope_root") source.atRoot = true;
      else if (source.from) throw this.fault(scope, "from is given twice.");
      else source.from = this.primary(scope.child(1).child(0));
    }
    return source;
  }

  private clause({ ctorName, children }: Node, statement: Statement): void {
    if (ctorName === "Clause_strict") statement.strict = true;
    if (ctorName === "Clause_where") statement.guard = this.whole(children[1]);
    if (ctorName === "Clause_limit") statement.limit = this.primary(children[1].child(0));
    if (ctorName === "Clause_order") {
      for (const { children: order } of listed(children[2], children[4])) {
        const descending = order[1].children[0]?.sourceString === "desc";
        statement.order.push({ value: this.whole(order[0]), descending });
      }
    }
    if (ctorName !== "Clause_modulo") return;
    for (const { children: law } of listed(children[1], children[3])) {
      for (const head of listed(law[2], law[4]).map((node) => node.child(0))) {
        const name = /name|ticked/.test(head.ctorName) ? this.name(head) : headOf(head.sourceString);
        if (law[0].sourceString !== "assoc") statement.comm.add(name);
        if (law[0].sourceString !== "comm") statement.assoc.add(name);
      }
    }
  }

  /** A term that no other contains. What follows may recurse over it. */
  private whole(node: Node): Syntax {
    const root = this.term(node);
    const { depths } = this;
    for (const pending = [root]; pending.length > 0;) {
      const parts = partsOf(pending.at(-1)!);
      const open = parts.filter((part) => !depths.has(part));
      if (open.length > 0) open.forEach((part) => pending.push(part));
      else depths.set(pending.pop()!, 1 + parts.reduce((most, part) => Math.max(most, depths.get(part)!), 0));
    }
    if (depths.get(root)! <= MAX_PATTERN_DEPTH) return root;
    throw faultAt(this.text, offsetOf(node), "nesting-limit", TOO_DEEP, USE_A_PARAMETER);
  }

  private term({ children: [first, infixes, others] }: Node): Syntax {
    const operands = listed(first, others).map(({ children: [prefixes, primary, bangs] }): Operand => {
      const node = primary.child(0);
      return {
        prefixes: prefixes.children.map(tokenOf),
        primary: this.primary(node),
        literal: node.ctorName === "number",
        bangs: bangs.children.map(tokenOf),
      };
    });
    return group(this.text, operands, infixes.children.map(tokenOf));
  }

  private terms(brackets: Node): Syntax[] {
    return bracketed(brackets).map((node) => this.term(node));
  }

  /** A bare, backticked or quoted name, less the `skip` characters of its sigil. */
  private name(node: Node, skip = 0): string {
    const spot = this.spot(node);
    if (node.ctorName === "ticked" || node.ctorName === "string") return normalName(readQuoted(spot)[0]);
    const name = node.sourceString.slice(skip);
    const valid = NAME.exec(name)![0].length;
    if (valid === name.length) return normalName(name);
    throw unexpected({ ...spot, offset: spot.offset + skip + valid }, valid > 0 ? "an operator" : "a term");
  }

  private primary(node: Node): Syntax {
    const at = offsetOf(node);
    switch (node.ctorName) {
      case "Named":
        return this.named(node);
      case "number":
        return { type: "leaf", at, term: placing(this.spot(node), () => number(node.sourceString)) };
      case "string":
        return { type: "leaf", at, term: string(readQuoted(this.spot(node))[0]) };
      case "Group":
        return this.term(node.child(1));
      case "List":
        return { ...callSyntax("", this.terms(node), at), kind: LIST };
      case "Fields":
        return this.record(node, "", false, at);
      case "sequence":
        return { type: "sequence", at, name: this.name(node, 4) || undefined };
      case "parameter":
        return { type: "parameter", at, name: this.name(node, 1) };
      case "Computed":
        return { type: "computed", at, value: this.term(node.child(1)) };
      default:
        return this.let(node);
    }
  }

  private named({ children: [first, suffixes] }: Node): Syntax {
    const at = offsetOf(first);
    const isSlot = first.ctorName === "slot";
    const name = this.name(first, isSlot ? 1 : 0);
    const isAny = name === "_" && first.ctorName !== "ticked";
    const suffix = suffixes.children[0];
    if (!suffix) {
      if (isAny) return { type: "any", at };
      if (isSlot) return { type: "slot", at, name };
      return this.scope.findLast(([bound]) => bound === name)?.[1] ?? { type: "leaf", at, term: symbol(name) };
    }
    if (suffix.ctorName === "Binder") {
      if (!isSlot) throw this.fault(first, "Only a slot can stand before @.", "write ?name @ pattern");
      return { type: "bind", at, name, pattern: this.term(suffix.child(1)) };
    }
    if (isAny) throw this.fault(first, "_ cannot stand for a head.", "use a slot, as in ?f(…)");
    if (suffix.ctorName === "Fields") return this.record(suffix, name, isSlot, at);
    const [children, ...applied] = suffix.children.map((brackets) => this.terms(brackets));
    const call: Syntax = { type: "branch", at, kind: CALL, head: name, headIsSlot: isSlot, children, fields: [] };
    return applied.reduce((callee, terms) => callSyntax("apply", [callee, ...terms], at), call);
  }

  private record(node: Node, head: string, headIsSlot: boolean, at: number): Syntax {
    const items = bracketed(node).map((field) => field.child(0));
    const fields = items.map((item) => (item.ctorName === "sequence" ? undefined : this.name(item.child(0))));
    const names = fields.filter((field) => field !== undefined);
    placing(this.spot(node), () => recordLabel("", names));
    const children = items.map((item, i) => (fields[i] === undefined ? this.primary(item) : this.term(item.child(2))));
    return { type: "branch", at, kind: RECORD, head, headIsSlot, children, fields };
  }

  private let({ children: [, first, , others, , body] }: Node): Syntax {
    const outer = this.scope.length;
    for (const { children } of listed(first, others)) {
      if (children[0].sourceString === "_") throw unexpected(this.spot(children[0]), "a name to bind");
      this.scope.push([this.name(children[0]), this.term(children[2])]);
    }
    const result = this.term(body);
    this.scope.length = outer;
    return result;
  }
}
