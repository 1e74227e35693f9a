import { RECORD } from "../../../dag/label";
import { asCall, type Branch, partsOf, type Statement, type Syntax, TAKES_PATTERNS, TAKES_QUERY } from "../syntax";

/** A piece of a pattern, and where it stands. */
export interface PatternPart {
  readonly syntax: Syntax;
  /** The call, list or record that it is a child of, seen through `@` and `|`, and its field or index there. */
  readonly parent?: Branch;
  readonly step?: string | number;
  /** Whether a call here reads a view, if there is one of its name. */
  readonly mayReadView?: boolean;
  /** Whether a call here stands before `along`, so that it reads a graph and not stored calls. */
  readonly readsGraph?: boolean;
  /** Whether it is a whole source after a comma, which is where Datalog writes its conditions. */
  readonly followsComma?: boolean;
}

/** What the calls in a query can refer to. `Language` implements this. */
interface Callees {
  /** The user's functions. */
  readonly functions: { has(name: string): boolean };
  readonly builtins: ReadonlyMap<string, { readonly usage: string }>;
  readonly aggregates: { has(name: string): boolean };
  readonly along: { readonly names: readonly string[] } | undefined;
}

/** Whether a built-in function's first argument is a template, as in `term(template)`. */
export function takesTemplate(name: string, { builtins }: Callees): boolean {
  return builtins.get(name)?.usage.startsWith(`${name}(template`) ?? false;
}

/** The pieces of a query and of its inner queries, sorted by how they are read. A rule's template is left out. */
export class QueryParts {
  /** The pieces of the patterns that are matched against what is stored, each before those below it. */
  readonly patterns: PatternPart[] = [];
  /** The pieces of guards, columns and other values. Calls of a user's functions are left out. */
  readonly values: Syntax[] = [];
  /** The values that follow each `order by`. */
  readonly sortKeys: Syntax[] = [];
  /** What follows each `from`. */
  readonly globs: Syntax[] = [];
  /** The views that follow an `along`. */
  readonly graphs: string[] = [];
  readonly text: string;
  /** The uses of a `let` name are one object, which is visited once. */
  private readonly seen = new Set<Syntax>();

  constructor(
    statement: Statement,
    readonly callees: Callees,
  ) {
    this.text = statement.text;
    this.addQuery(statement);
  }

  private addQuery({ sources, guard, select, order, actions = [] }: Statement): void {
    for (const source of sources) {
      const { pattern, query, from, under, atRoot, along } = source;
      // The elements of a computed list need not be stored.
      const stored = !source.in || source.in.type === "slot";
      if (query) this.addQuery(query);
      if (typeof along?.edges === "string") this.graphs.push(along.edges);
      else if (along) this.addQuery(along.edges);
      if (along) this.addPattern({ syntax: pattern!, readsGraph: true });
      else if (pattern && stored) {
        const mayReadView = !(atRoot || from || under || source.in);
        this.addPattern({ syntax: pattern, mayReadView, followsComma: source !== sources[0] });
      }
      if (from) this.globs.push(from);
      this.addValue(source.in);
    }
    for (const value of [guard, select?.having]) this.addValue(value);
    for (const { value } of [...(select?.columns ?? []), ...order]) this.addValue(value);
    for (const action of actions) {
      if (action.verb === "put") this.addValue(action.key);
      if (action.verb !== "delete") this.addValue(action.value);
    }
    this.sortKeys.push(...order.map(({ value }) => value));
  }

  private addPattern(part: PatternPart): void {
    const { syntax } = part;
    if (!this.isNew(syntax)) return;
    this.patterns.push(part);
    if (syntax.type !== "branch")
      return partsOf(syntax).forEach((child) => this.addPattern({ ...part, syntax: child }));
    (syntax.ordinary ?? syntax.children).forEach((child, i) => {
      const field = syntax.forms?.[i] === "slot" ? undefined : syntax.fields[i];
      this.addPattern({ syntax: child, parent: syntax, step: syntax.kind === RECORD ? field : i });
    });
  }

  private addValue(syntax: Syntax | undefined): void {
    if (!syntax || !this.isNew(syntax)) return;
    const call = asCall(syntax);
    if (call && this.callees.functions.has(call.head)) return call.children.forEach((child) => this.addValue(child));
    this.values.push(syntax);
    if (call?.query && TAKES_QUERY.has(call.head)) return this.addQuery(call.query);
    if (call && takesTemplate(call.head, this.callees)) return;
    partsOf(syntax).forEach((child, i) => {
      if (i > 0 && call && TAKES_PATTERNS.has(call.head)) this.addPattern({ syntax: child });
      else this.addValue(child);
    });
  }

  private isNew(syntax: Syntax): boolean {
    return this.seen.size < this.seen.add(syntax).size;
  }
}
