import { list } from "../../src/dag/build";
import { Term } from "../../src/index";
import { parseStatement, parseView } from "../language";
import type { SourceSyntax, Statement, ViewSyntax } from "../../src/query/syntax/syntax";
import { globbed } from "./functions";
import { type Laws, Matcher, slotsIn } from "./matcher";
import { type Bound, descendants, made, type Node, nodesOf, remembered, TooLarge, uniqueBy } from "./nodes";
import { identityOf, lexically } from "./order";
import { factsAlong } from "./paths";
import { finished, type Row } from "./select";
import { type Context, holds, valueOf } from "./values";
import { calledBy, headOf, Views } from "./views";

/** A query with what it needs. */
export interface Question {
  query: string;
  params?: Record<string, unknown>;
  views?: string[];
  /** Whether a trial goes without the oracle. */
  unchecked?: boolean;
}

/** A row of one source. `position` tells its node, element or fact from the others, and `rank` is its order. */
type Match = Row & { position: number; rank: number };
/** A row of a join, with the match of each source, in written order. An optional source may have none. */
type Joined = { matches: (Match | undefined)[]; bound: Bound };

const NO_LAWS: Laws = { comm: new Set(), assoc: new Set() };
export const MOST_ROWS = 2000;
/** How many nodes and facts one answer may try. */
const MOST_TRIES = 20_000;

const nodeOfFact = remembered(made);

/** The slots that a source binds. */
function slotsOf({ pattern, query }: SourceSyntax): string[] {
  if (pattern) return slotsIn(pattern);
  return query.select ? query.select.columns.map(({ name }) => name) : query.sources.flatMap(slotsOf);
}

const only = (names: string[], bound: Bound): Bound => new Map([...bound].filter(([name]) => names.includes(name)));

/**
 * What a query means, by brute force: every source is tried at every node, and every row with every other.
 * It shares only the parser and terms with the product.
 */
export class Oracle {
  private readonly query: Statement;
  private readonly definitions: ViewSyntax[];
  private readonly params: Record<string, Term>;
  private nodes: Node[];
  private views: Views;
  private tries: number;

  constructor({ query, params = {}, views = [] }: Question) {
    this.query = parseStatement(query);
    this.definitions = views.map(parseView);
    this.params = Object.fromEntries(Term.fromJS(params).fields);
  }

  /** The query's rows over these roots. */
  answer(roots: [string, Term][]): Row[] {
    this.tries = 0;
    this.nodes = roots.flatMap(([key, term]) => nodesOf(key, term));
    this.views = this.viewsOf(this.query.views ?? [], this.viewsOf(this.definitions));
    return this.rows(this.query, this.contextOf(this.query, NO_LAWS, new Map()));
  }

  /** Views whose definitions see each other and the `outer` ones, whoever reads them. */
  private viewsOf(definitions: readonly ViewSyntax[], outer?: Views): Views {
    const views = new Views(definitions, outer, (query, values) => {
      const reader = this.views;
      this.views = views;
      const context = this.contextOf(query, NO_LAWS, new Map());
      const rows = query.sources.length > 0 ? this.rows(query, context) : [context];
      const facts = rows.map(({ bound }) => values.map((value) => value && valueOf(value, { ...context, bound })));
      this.views = reader;
      return facts;
    });
    return views;
  }

  /** The context of a query that stands within one with these laws and these slots. */
  private contextOf(query: Statement, outerLaws: Laws, bound: Bound): Context {
    const laws = query.comm.size + query.assoc.size > 0 ? query : outerLaws;
    const ask = (inner: Statement, constants: Bound) =>
      this.rows(inner, this.contextOf(inner, laws, constants)).map((row) =>
        inner.select?.columns.length === 1 ? row.bound.get(inner.select.columns[0].name)?.term : row.term,
      );
    return { matcher: new Matcher(laws, this.params), bound, ask };
  }

  /** `outer.bound` holds the slots that are constants here. `left` holds those of the sources further left. */
  private rows(query: Statement, outer: Context, left: Bound = new Map()): Row[] {
    const { sources } = query;
    const indexes = [...sources.keys()];
    let joined: Joined[] = [{ matches: sources.map(() => undefined), bound: outer.bound }];
    for (const i of [...indexes.filter((i) => !sources[i].optional), ...indexes.filter((i) => sources[i].optional)]) {
      joined = this.join(joined, sources, i, outer, left);
      if (joined.length > MOST_ROWS) throw new TooLarge();
    }
    const byRank = (a?: Match, b?: Match) => (a?.rank ?? Number.MAX_VALUE) - (b?.rank ?? Number.MAX_VALUE);
    const passed = joined
      .filter(({ bound }) => holds(query.guard, { ...outer, bound: new Map([...bound, ...left]) }))
      .sort((a, b) => lexically(a.matches, b.matches, byRank));
    // Two ways to match the same nodes are one row if their bindings are equal.
    const slots = sources.flatMap(slotsOf);
    const identity = ({ matches, bound }: Joined) =>
      matches.map((match) => match?.position) + identityOf(slots.map((name) => bound.get(name)?.term));
    const rows = uniqueBy(passed, identity).map(({ matches, bound }) => ({
      sites: matches[0].sites.length > 0 ? matches.flatMap((match) => match?.sites ?? []) : [],
      term: matches[0].term,
      bound,
    }));
    return finished(query, rows, outer);
  }

  /** Joins the rows so far with the source at `index`. */
  private join(rows: Joined[], sources: SourceSyntax[], index: number, outer: Context, left: Bound): Joined[] {
    const source = sources[index];
    const isConstant = (name: string) => outer.bound.has(name) && !source.query?.select;
    const slots = [...new Set(slotsOf(source))].filter((name) => !isConstant(name));
    const furtherLeft = sources.slice(0, index).flatMap(slotsOf);
    const independent = source.pattern && !source.under && !source.in && this.matchesOf(source, outer, left);
    return rows.flatMap(({ matches, bound }) => {
      const candidates = independent || this.matchesOf(source, outer, new Map([...only(furtherLeft, bound), ...left]));
      if ((this.tries += candidates.length) > MOST_TRIES) throw new TooLarge();
      const partners = candidates.flatMap((match) =>
        slots
          .reduce((ways, name) => ways.flatMap((way) => outer.matcher.bind(name, match.bound.get(name), way)), [bound])
          .map((both) => ({ matches: matches.with(index, match), bound: both })),
      );
      if (partners.length > 0 || !source.optional) return partners;
      return [{ matches, bound: new Map([...slots.map((name) => [name, undefined] as const), ...bound]) }];
    });
  }

  private matchesOf(source: SourceSyntax, outer: Context, left: Bound): Match[] {
    const { pattern, query } = source;
    if (query) {
      const context = this.contextOf(query, outer.matcher.laws, outer.bound);
      const rows =
        query.select || query.limit || query.offset ? this.rows(query, context) : this.rows(query, context, left);
      return rows.map((row, i) => ({ ...row, position: i, rank: i }));
    }
    let rank = 0;
    const nodes = this.nodesFor(source, { ...outer, bound: new Map([...outer.bound, ...left]) });
    if ((this.tries += nodes.length) > MOST_TRIES) throw new TooLarge();
    return nodes.flatMap((node, i) =>
      outer.matcher.match(pattern, node, outer.bound, true).map((bound) => {
        const position = node.key === undefined ? i : node.id;
        return { sites: node.key === undefined ? [] : [node], term: node.term, bound, position, rank: rank++ };
      }),
    );
  }

  private factsAlong({ pattern, along: { edges, within } }: SourceSyntax, context: Context): Term[] {
    const rows =
      typeof edges === "string"
        ? this.views.factsOf(edges).map(({ children }) => children)
        : this.rows(edges, this.contextOf(edges, NO_LAWS, new Map())).map(({ bound }) =>
            edges.select.columns.map(({ name }) => bound.get(name)?.term),
          );
    return factsAlong(headOf(pattern), rows, within && Number(String(valueOf(within, context))));
  }

  /** The nodes at which a source's pattern is tried. */
  private nodesFor(source: SourceSyntax, context: Context): Node[] {
    if (this.views.has(calledBy(source))) return this.views.factsOf(calledBy(source)).map(nodeOfFact);
    if (source.along) return this.factsAlong(source, context).map(nodeOfFact);
    if (source.in) {
      const value = valueOf(source.in, context);
      return (value?.kind === "list" ? value : list([])).children.map(made);
    }
    const isPlace = (node: Node) => context.matcher.isPlace(node);
    if (source.under?.type === "slot") {
      const top = context.bound.get(source.under.name);
      return top ? descendants(top).filter(isPlace) : [];
    }
    const glob = source.from && valueOf(source.from, context).value;
    return this.nodes.filter(
      (node) => isPlace(node) && (!glob || globbed(glob, node.key)) && !(source.atRoot && node.path.length > 0),
    );
  }
}
