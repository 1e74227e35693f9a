import { LivedagError } from "../../dag/error";
import { INFIX } from "../../dag/text/operators";
import type { Node } from "./parse-tree";
import { headOf } from "./precedence";
import {
  type Action,
  type Along,
  asCall,
  type Branch,
  type Column,
  faultAt,
  type Grouping,
  type SourceSyntax,
  sourceSyntax,
  type Statement,
  statementOf,
  type Syntax,
  type ViewSyntax,
} from "./syntax";
import { bracketed, listed, lonePrimary, offsetOf, TermReader } from "./term-reader";

/** Turns the parse tree for a query, a rule or a view into syntax. */
export class StatementReader extends TermReader {
  /**
   * The results of `callWithQuery`, by offset. It may read its arguments twice, so nested calls would take exponential
   * time.
   */
  private readonly callsWithQuery = new Map<number, Branch>();

  outermost({ children: [withs, body, actions] }: Node): Statement {
    const views = withs.children[0]?.child(1).children.map((node) => {
      const [name, brackets, , query] = node.children;
      return this.definition(node.sourceString.trim(), name, brackets, query);
    });
    const statement = this.statement(body);
    if (views) statement.views = views;
    if (actions.numChildren === 0) return statement;
    if (statement.template) {
      const hint = "rewrite takes pattern => template, and modify takes a query with actions";
      throw this.fault(actions.child(0), "A rule cannot have an action.", hint);
    }
    statement.actions = this.code.inRole("value", () =>
      actions.children.flatMap((node) => this.actions(node.child(0))),
    );
    if (this.usedOptions) statement.options = this.options;
    return statement;
  }

  private actions(node: Node): Action[] {
    const [, first, , last] = node.children;
    const at = offsetOf(node);
    if (node.ctorName === "Action_put") return [{ verb: "put", at, key: this.whole(first), value: this.whole(last) }];
    if (node.ctorName === "Action_set") {
      return listed(first, last).map(({ children: [target, , value] }) => ({
        verb: "set",
        at: offsetOf(target),
        target: this.target(target),
        value: this.whole(value),
      }));
    }
    if (first.numChildren === 0) return [{ verb: "delete", at }];
    return listed(first.child(0), last.child(0)).map((target) => ({
      verb: "delete",
      at: offsetOf(target),
      target: this.target(target),
    }));
  }

  private target({ children: [node] }: Node): Syntax {
    return node.ctorName === "slot" ? { type: "slot", at: offsetOf(node), name: this.slot(node) } : this.primary(node);
  }

  private statement({ children: [first, , others, template, clauses] }: Node): Statement {
    const statement = this.query(listed(first, others).map((source) => this.source(source)));
    for (const { children } of template.children) {
      const [arrow, term, scopes, , joined] = children;
      if (this.text[offsetOf(arrow)] === "<") statement.twoWayAt = offsetOf(arrow);
      const written = this.code.inRole("template", () => this.whole(term));
      statement.codeRule = this.code.rule(statement.sources[0].pattern, written);
      statement.template = statement.codeRule?.template ?? written;
      this.scopes(scopes, statement.sources[0]);
      for (const source of joined.children) statement.sources.push(this.source(source));
    }
    this.clauses(clauses, statement);
    if (this.usedOptions) statement.options = this.options;
    return statement;
  }

  view({ children: [name, brackets, , body] }: Node): ViewSyntax {
    return this.definition(this.text, name, brackets, body.children[0]);
  }

  private definition(text: string, name: Node, brackets: Node, query: Node | undefined): ViewSyntax {
    const args = bracketed(brackets).map((node) => this.whole(node));
    const statement = query ? this.statement(query) : statementOf(this.text, []);
    // Datalog's `:-` would read as a colon, and a minus in front of the first pattern.
    if (query && this.text.startsWith(":-", offsetOf(query) - 1)) {
      const hint = "leave the minus out; if the pattern starts with one, put a space in front of it";
      throw this.fault(query, "A view's query follows a colon, and not :-.", hint);
    }
    if (query && statement.template) {
      const hint = "what it gives stands before the colon, as in twice(?n * 2): f(?n)";
      throw this.fault(query.child(3).child(0), "A view is defined by a query, not by a rule.", hint);
    }
    return { at: offsetOf(name), name: this.name(name), text, args, statement };
  }

  grouping({ children: [, , by, first, , others, , most] }: Node): Grouping | undefined {
    if (by.numChildren === 0) return undefined;
    const slots = listed(first.child(0), others.child(0)).map((grouped) => this.name(grouped.child(1), 1));
    const limit = most.child(0).children[0];
    return { at: offsetOf(by.child(0)), slots, ...(limit && { limit: { at: offsetOf(limit) } }) };
  }

  protected callWithQuery(bare: Branch, brackets: Node): Branch {
    if (!this.callsWithQuery.has(bare.at))
      this.callsWithQuery.set(
        bare.at,
        this.code.inQuery(() => this.bothReadings(bare, brackets)),
      );
    return this.callsWithQuery.get(bare.at)!;
  }

  /**
   * Reads the arguments both as a query and as terms. Only the compiler knows whether a user's function hides the
   * built-in one.
   */
  private bothReadings(bare: Branch, brackets: Node): Branch {
    if (brackets.ctorName === "Inner") return { ...bare, query: this.inner(brackets), ordinary: null };
    const nodes = bracketed(brackets);
    if (nodes.length === 0) return bare;
    const query = this.query(nodes.map((node) => this.unscoped(node)));
    try {
      const children = query.sources.map((source, i) => (!source.in && source.pattern) || this.term(nodes[i]));
      return { ...bare, query, children };
    } catch (error) {
      if (error instanceof LivedagError) return { ...bare, query, ordinary: null };
      throw error;
    }
  }

  private query(sources: SourceSyntax[]): Statement {
    if (!sources[0].optional) return statementOf(this.text, sources);
    const hint = "an optional source follows the one that it adds to";
    throw faultAt(this.text, sources[0].at, "syntax", "The first source cannot be optional.", hint);
  }

  private inner({ children: [, first, , others, clauses] }: Node): Statement {
    return this.clauses(clauses, this.query(listed(first, others).map((source) => this.source(source))));
  }

  private source({ children: [term, scopes] }: Node): SourceSyntax {
    return this.scopes(scopes, this.unscoped(term));
  }

  /** A source from a `Term`, or from a `Guard`, in which the grammar has taken `in` for an operator. */
  private unscoped(node: Node): SourceSyntax {
    const at = offsetOf(node);
    const primary = lonePrimary(node);
    if (primary?.ctorName === "Inner") return sourceSyntax(at, undefined, this.inner(primary));
    if (primary?.ctorName === "Group") {
      const source = this.unscoped(primary.child(1));
      return source.in ? sourceSyntax(at, undefined, this.query([source])) : source;
    }
    const end = 1 + node.child(1).children.findIndex(({ sourceString }) => sourceString === "in");
    if (end === 0) return sourceSyntax(at, this.whole(node));
    return {
      ...sourceSyntax(at, this.whole(node, this.term(node, 0, end))),
      in: this.whole(node, this.term(node, end)),
    };
  }

  private scopes(scopes: Node, source: SourceSyntax): SourceSyntax {
    for (const scope of scopes.children.map((node) => node.child(0))) {
      const word = scope.child(0).sourceString;
      if (word !== "at" && source[word as keyof SourceSyntax])
        throw this.fault(scope, `${word} is given twice.`, "leave one out");
      if (word === "at") source.atRoot = true;
      if (word === "from") source.from = this.primary(scope.child(1).child(0));
      if (word === "under")
        source.under = { type: "slot", at: offsetOf(scope.child(1)), name: this.slot(scope.child(1)) };
      if (word === "in") source.in = this.whole(scope.child(1));
      if (word === "optional") source.optional = true;
      if (word === "along") source.along = this.along(scope);
      const places = [source.atRoot || source.from, source.under, source.in, source.along].filter(Boolean).length;
      if (source.query && places > 0) {
        const reason = "Only optional can follow a query in parentheses.";
        throw this.fault(scope, reason, "at root, from, under, in and along follow a pattern, inside the parentheses");
      }
      if (places > 1) {
        const reason = "This source already says where to look.";
        throw this.fault(scope, reason, "a source takes at root and from, or else one of under, in and along");
      }
    }
    return source;
  }

  private along({ children: [, edges, , most] }: Node): Along {
    return {
      at: offsetOf(edges),
      edges: edges.ctorName === "Inner" ? this.inner(edges) : this.name(edges),
      within: most.numChildren > 0 ? this.primary(most.child(0).child(0)) : undefined,
    };
  }

  /** The name of a slot that must have one. */
  private slot(node: Node): string {
    const name = this.name(node, 1);
    if (name === "_") throw this.fault(node, "This slot needs a name.", "as in ?n");
    return name;
  }

  private clauses(nodes: Node, statement: Statement): Statement {
    const seen = new Map<string, Node>();
    for (const clause of nodes.children.map((node) => node.child(0))) {
      const word = clause.child(0).sourceString;
      if (seen.has(clause.ctorName)) throw this.fault(clause, `${word} is given twice.`, insteadOfTwo(word));
      seen.set(clause.ctorName, clause);
      this.clause(clause, statement);
    }
    const having = seen.get("Clause_having");
    if (!having) return statement;
    if (!statement.select) {
      throw this.fault(having, "having tests the columns of select, and there is none.", "where tests the slots");
    }
    statement.select.having = this.whole(having.child(1));
    return statement;
  }

  private clause(clause: Node, statement: Statement): void {
    const { ctorName, children } = clause;
    if (ctorName === "Clause_strict") statement.strict = true;
    if (ctorName === "Clause_where") statement.guard = this.whole(children[1]);
    if (ctorName === "Clause_limit") statement.limit = this.primary(children[1].child(0));
    if (ctorName === "Clause_offset") statement.offset = this.primary(children[1].child(0));
    if (ctorName === "Clause_select") {
      const columns = this.columns(listed(children[2], children[4]));
      statement.select = { at: offsetOf(clause), distinct: children[1].numChildren > 0, columns };
    }
    if (ctorName === "Clause_order") {
      for (const { children: order } of listed(children[2], children[4])) {
        const descending = order[1].children[0]?.sourceString === "desc";
        statement.order.push({ value: this.whole(order[0]), descending });
      }
    }
    if (ctorName === "Clause_modulo")
      for (const law of listed(children[1], children[3])) this.law(law.child(0), statement);
  }

  private columns(nodes: readonly Node[]): Column[] {
    const names = new Set<string>();
    return nodes.map((node) => {
      const value = this.whole(node.child(0));
      const [alias] = node.child(2).children;
      const name = alias ? this.slot(alias) : ownName(value);
      if (name === undefined) {
        const written = node.child(0).sourceString.trim();
        const hint =
          value.type === "leaf" && value.term.name !== undefined
            ? `a slot is written ?${written}`
            : `write ${written.length <= 40 ? written : "…"} as ?name`;
        throw this.fault(node, "This column has no name.", hint);
      }
      if (names.has(name))
        throw this.fault(
          alias ?? node,
          `The column ?${name} is given twice.`,
          "give one of them another name, with as",
        );
      names.add(name);
      return { at: offsetOf(node), name, value };
    });
  }

  private law({ ctorName, children: [law, , first, , others] }: Node, statement: Statement): void {
    if (ctorName !== "Law_heads") {
      statement.algebra = true;
      for (const heads of [statement.comm, statement.assoc]) heads.add("+").add("*");
      return;
    }
    for (const head of listed(first, others).map((node) => node.child(0))) {
      const name = /name|ticked/.test(head.ctorName) ? this.name(head) : headOf(head.sourceString);
      if (law.sourceString !== "assoc") statement.comm.add(name);
      if (law.sourceString !== "comm") statement.assoc.add(name);
    }
  }
}

/** The name of a column without `as`: `?x`, `?c.x` and `x(…)` all give `x`. An operator gives none. */
function ownName(value: Syntax): string | undefined {
  if (value.type === "slot") return value.name;
  if (value.type === "field") return value.path.at(-1);
  const head = asCall(value)?.head;
  return head === undefined || INFIX.has(head) || head === "not" || head === "!" ? undefined : head;
}

function insteadOfTwo(clause: string): string {
  if (clause === "where" || clause === "having") return "join the conditions with and";
  return /^(select|order|modulo)$/.test(clause) ? "write it once, with commas between its parts" : "leave one out";
}
