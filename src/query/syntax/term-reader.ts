import { number, string, symbol } from "../../dag/build";
import { type LivedagError, placing, type Spot } from "../../dag/error";
import { LIST, normalName, RECORD, recordLabel } from "../../dag/label";
import { readQuoted } from "../../dag/text/quoted";
import { NAME_PATTERN } from "../../dag/text/scanner";
import { unexpected } from "../../dag/text/syntax-error";
import { CodeLiterals } from "./code/literals";
import { afterDistinct } from "./distinct";
import { MAX_PATTERN_DEPTH, TOO_DEEP, USE_A_PARAMETER } from "./nesting";
import type { SyntaxOptions } from "./options";
import type { Node } from "./parse-tree";
import { callSyntax, group, type Operand, type Token } from "./precedence";
import { MISPLACED_CLAUSE } from "./query-error";
import {
  type Branch,
  faultAt,
  type FieldAccess,
  type FieldForm,
  partsOf,
  querySpot,
  type Syntax,
  TAKES_QUERY,
} from "./syntax";

const NAME = new RegExp(`^(?:${NAME_PATTERN})?`, "u");

/** The items of `first ("," rest)*`. */
export const listed = (first: Node, rest: Node): Node[] => [first, ...rest.children];
/** The items of `(first ("," rest)*)?` in brackets. */
export const bracketed = (node: Node): Node[] =>
  node.child(1).numChildren === 0 ? [] : listed(node.child(1).child(0), node.child(3).child(0));
export const offsetOf = (node: Node): number => node.source.startIdx;
const tokenOf = (node: Node): Token => ({ text: node.sourceString, at: offsetOf(node) });

/** The one `Primary` that a `Term` or a `Guard` consists of, if it has no operator. */
export function lonePrimary(node: Node): Node | undefined {
  const first = node.child(0).child(0);
  return first.ctorName === "Primary" && node.child(1).numChildren === 0 ? first.child(0) : undefined;
}

/** Turns the parse tree for a pattern, value or template into syntax. It goes top down, since `let` binds names for what follows. */
export abstract class TermReader {
  private readonly scope: [name: string, value: Syntax][] = [];
  private readonly depths = new Map<Syntax, number>();
  protected readonly code: CodeLiterals;
  /** Whether `options` have affected the reading so far. If not, the result can be cached for all stores. */
  protected usedOptions = false;

  constructor(
    protected readonly text: string,
    protected readonly options: SyntaxOptions,
  ) {
    this.code = new CodeLiterals(text, options);
  }

  /** Gives `bare`, a call of `exists`, `first` or `all`, the arguments in `brackets`. */
  protected abstract callWithQuery(bare: Branch, brackets: Node): Branch;

  private spot(node: Node): Spot {
    return querySpot(this.text, offsetOf(node));
  }

  protected fault(node: Node, reason: string, hint?: string): LivedagError {
    return faultAt(this.text, offsetOf(node), "syntax", reason, hint);
  }

  /** Reads an outermost term, and checks its depth, so that later passes can safely recurse over it. */
  protected whole(node: Node, root: Syntax = this.term(node)): Syntax {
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

  /** Reads a `Term` or a `Guard`; with `start` and `end`, only those of its operands. */
  protected term(node: Node, start = 0, end = Infinity): Syntax {
    const lone = lonePrimary(node);
    if (lone) return this.primary(lone);
    const [first, infixes, others] = node.children;
    const operands = listed(first, others)
      .slice(start, end)
      .map((operand) => this.operand(operand.child(0)));
    return group(this.text, operands, infixes.children.slice(start, end - 1).map(tokenOf));
  }

  /** Reads a `Primary` or an `Affixed`. */
  private operand(node: Node): Operand {
    const [prefixes, primary, bangs] = node.ctorName === "Affixed" ? node.children : [undefined, node];
    return {
      prefixes: prefixes?.children.map(tokenOf) ?? [],
      primary: this.primary(primary.child(0)),
      literal: primary.child(0).ctorName === "number",
      bangs: bangs?.children.map(tokenOf) ?? [],
    };
  }

  protected terms(brackets: Node): Syntax[] {
    return bracketed(brackets).map((node) => this.term(node));
  }

  /** A bare, backticked or quoted name, less the `skip` characters of its sigil. */
  protected name(node: Node, skip = 0): string {
    const spot = this.spot(node);
    if (node.ctorName === "ticked" || node.ctorName === "string") return normalName(readQuoted(spot)[0]);
    const name = node.sourceString.slice(skip);
    const valid = NAME.exec(name)![0].length;
    if (valid === name.length) return normalName(name);
    throw unexpected({ ...spot, offset: spot.offset + skip + valid }, valid > 0 ? "an operator" : "a term");
  }

  protected primary(node: Node): Syntax {
    const at = offsetOf(node);
    switch (node.ctorName) {
      case "code":
        this.usedOptions = true;
        return this.code.read(at);
      case "Named":
        return this.named(node);
      case "optionalSlot":
        return { type: "slot", at, name: this.name(node.child(0), 1), optional: true };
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
      case "sequence": {
        const [value] = node.child(1).children;
        if (value && value.ctorName !== "slot") return { type: "spread", at, value: this.primary(value) };
        return { type: "sequence", at, name: this.name(node, 4) || undefined };
      }
      case "parameter":
        return { type: "parameter", at, name: this.name(node, 1) };
      case "access":
        return this.access(node);
      case "Computed":
        return { type: "computed", at, value: this.code.inRole("pattern", () => this.term(node.child(1))) };
      case "Inner":
        throw this.fault(
          node,
          "Parentheses with commas or clauses hold a query, which stands only as a whole source.",
          "a list is written [a, b]; as a value, a query stands in exists(…), first(…) or all(…)",
        );
      default:
        return this.let(node);
    }
  }

  private access({ children: [first, , names] }: Node): FieldAccess {
    const at = offsetOf(first);
    const record = { type: first.ctorName === "slot" ? "slot" : "parameter", at, name: this.name(first, 1) } as const;
    return { type: "field", at, record, path: names.children.map((name) => this.name(name)) };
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
    const [brackets, ...applied] = suffix.isIteration() ? suffix.children : [suffix];
    const call = this.call({ ...callSyntax(name, [], at), headIsSlot: isSlot }, brackets);
    return applied.reduce((callee, next) => callSyntax("apply", [callee, ...this.terms(next)], at), call);
  }

  /** Gives the call `bare` the arguments in `brackets`. */
  private call(bare: Branch, brackets: Node): Branch {
    const head = bare.headIsSlot ? "" : bare.head;
    if (brackets.ctorName === "Distinct") {
      if (!this.takesDistinct(head)) {
        throw this.fault(brackets.child(1), "Only an aggregate takes distinct.", "as in count(distinct ?x)");
      }
      return { ...bare, children: [this.term(brackets.child(2))], distinct: true, ordinary: null };
    }
    if (TAKES_QUERY.has(head)) return this.callWithQuery(bare, brackets);
    if (brackets.ctorName === "Inner") throw this.misplacedQuery(bare, brackets);
    const children = this.terms(brackets);
    const value = children.length === 1 && afterDistinct(children[0], offsetOf(brackets.child(1).child(0)), this.text);
    if (!value || !this.takesDistinct(head)) return { ...bare, children };
    return { ...bare, children: [value], distinct: true, ordinary: children };
  }

  private takesDistinct(head: string): boolean {
    this.usedOptions = true;
    return this.options.takesDistinct(head);
  }

  private misplacedQuery({ head }: Branch, brackets: Node): LivedagError {
    const [, first, , others, clauses] = brackets.children;
    const [word] = [...listed(first, others).flatMap((source) => source.child(1).children), ...clauses.children];
    const hint = head === "count" ? "to count the rows of a query, write length(all(…))" : MISPLACED_CLAUSE;
    return unexpected(this.spot(word ?? brackets), "an operator, a comma or a closing bracket", hint);
  }

  private record(node: Node, head: string, headIsSlot: boolean, at: number): Syntax {
    const items = bracketed(node).map((field) => field.child(0));
    const forms = items.map((item) => this.fieldForm(item));
    const fields = items.map((item, i) =>
      item.ctorName === "sequence" ? undefined : this.name(item.child(0), forms[i] === "slot" ? 1 : 0),
    );
    const names = fields.filter((field, i): field is string => field !== undefined && forms[i] !== "slot");
    placing(this.spot(node), () => recordLabel("", names));
    const children = items.map((item, i) => (fields[i] === undefined ? this.primary(item) : this.term(item.child(2))));
    const record: Branch = { type: "branch", at, kind: RECORD, head, headIsSlot, children, fields };
    return forms.every((form) => form === "plain") ? record : { ...record, forms };
  }

  private fieldForm(field: Node): FieldForm {
    if (field.ctorName === "sequence") return "plain";
    const [name, colon] = field.children;
    if (colon.sourceString === ":") return name.ctorName === "slot" ? "slot" : "plain";
    if (name.ctorName !== "slot") return "optional";
    throw this.fault(colon, "A field that a slot names cannot be optional.", "write {?name: pattern}");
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
