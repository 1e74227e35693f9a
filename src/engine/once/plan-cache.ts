import type { TermNode } from "../../dag/term-node";
import type { Language } from "../../query/language";
import type { ParameterValues } from "../../query/match/state";
import { planOf } from "../../query/plan/plan";
import { type QueryLike, readModification, readQuery, readRule, textOf } from "../../query/plan/query";
import { type Params, Variants } from "../../query/plan/specialization";
import type { Catalog } from "../../query/plan/views/catalog";
import type { Statement } from "../../query/syntax/syntax";
import type { Database } from "./execution";
import { PreparedQuery } from "./prepared-query";

/** A query as it was asked: its plan, and the values to run that with. */
export interface Call {
  readonly variant: PreparedQuery;
  readonly parameters: ParameterValues;
}

/** Programs run a few texts many times. These bound what is kept for one that makes up a new text for each call. */
const MAX_TEXTS = 512;
const MAX_CHARACTERS = 1 << 18;

/** The plans of one store, for one set of its views. A text is planned once for each shape of its parameters. */
export class PlanCache {
  /** The oldest comes first. */
  private readonly byText = new Map<string, Variants<PreparedQuery>>();
  private characters = 0;

  constructor(
    private readonly database: Database,
    private readonly language: Language,
    readonly views: Catalog,
  ) {}

  query(query: QueryLike, params: Params | undefined): Call {
    const text = textOf(query);
    const known = text === undefined ? undefined : this.byText.get(text);
    return (known ?? this.add(text, readQuery(query, this.language))).for(params);
  }

  rule(text: string, params: Params | undefined): Call {
    // Rules are kept apart, since the same text as a query must still be refused.
    const key = `\0${text}`;
    const statement = readRule(text, this.language);
    return (this.byText.get(key) ?? this.add(key, statement)).for(params);
  }

  modification(text: string, params: Params | undefined): Call {
    const key = `\x01${text}`;
    const known = typeof text === "string" ? this.byText.get(key) : undefined;
    return (known ?? this.add(key, readModification(text, this.language))).for(params);
  }

  /** A pattern that is built by hand has no text, and may have been edited by its next use. */
  private add(text: string | undefined, query: Statement | TermNode): Variants<PreparedQuery> {
    const { database, language, views, byText } = this;
    const variants = new Variants(
      (parameters) => new PreparedQuery(planOf(query, { parameters, language, views }), database),
    );
    if (text === undefined) return variants;
    this.characters += text.length;
    for (const old of byText.keys()) {
      if (byText.size < MAX_TEXTS && this.characters <= MAX_CHARACTERS) break;
      byText.delete(old);
      this.characters -= old.length;
    }
    byText.set(text, variants);
    return variants;
  }
}
