import { normalName } from "../../dag/label";
import type { Language } from "../../query/language";
import { Catalog } from "../../query/plan/views/catalog";
import { badArgument } from "../arguments";
import { type Definition, DEFINITION_KINDS, type DefinitionKind, idOf, readDefinitions, textsOf } from "./definition";
import { withViews, withViewsOrFaults } from "./views";

export interface UndefineOptions {
  /** Drops only the definition of this kind, and not all three. */
  readonly kind?: DefinitionKind;
}

/** Refuses a rule or a check that makes no sense. The feature that uses such definitions knows how. */
type Validator = (kind: "rule" | "check", name: string, body: string) => void;

/** The views, rules and checks of a store. Its methods get the user's arguments unchecked. */
export class Definitions {
  /** By id, in the order in which they were first defined. An entry is replaced only when it is defined again. */
  private all = new Map<string, Definition>();
  private views: Catalog;
  /**
   * Each rule's text, by name. It is copied on write, and only while a catalog holds it, since scripts define thousands
   * of rules one by one.
   */
  private rules = new Map<string, string>();
  private rulesAreShared = false;
  private current: Catalog | undefined;

  constructor(
    private readonly language: Language,
    private readonly validate: Validator,
  ) {
    this.views = new Catalog(language);
  }

  /**
   * What queries are compiled against: the views, in a language that has the rules. It is a new object after a view or a
   * rule has changed, so a live query keeps those that it started with.
   */
  get catalog(): Catalog {
    if (this.current) return this.current;
    const { language, views, rules } = this;
    this.rulesAreShared = true;
    return (this.current = rules.size > 0 ? views.in({ ...language, rules }) : views);
  }

  list(): Definition[] {
    return [...this.all.values()];
  }

  texts(): string[] {
    return this.list().flatMap(textsOf);
  }

  define(texts: readonly string[]): void {
    if (texts.some((text) => typeof text !== "string")) {
      throw badArgument("define takes the text of each definition.", "to pass an array, spread it: define(...texts)");
    }
    const definitions = [...readDefinitions(texts).values()];
    for (const { kind, name, bodies } of definitions) if (kind !== "view") this.validate(kind, name, bodies[0]);
    const views = withViews(this.views, definitions.filter(isView));
    for (const definition of definitions) this.set(definition);
    this.useViews(views);
  }

  undefine(name: string, options: UndefineOptions | undefined): boolean {
    if (typeof name !== "string") throw badArgument("undefine takes the name of a view, a rule or a check.");
    // `names.forEach(db.undefine)` passes an index as the options. It has no `kind`, and so is let pass.
    const only = options?.kind;
    if (typeof options === "string" || (only !== undefined && !DEFINITION_KINDS.includes(only)))
      throw badArgument('To drop one kind alone, pass { kind: "view" }, "rule" or "check".');
    const named = (kind: DefinitionKind, spelling: string): Definition | undefined =>
      this.all.get(idOf({ kind, name: spelling }));
    const dropped = (only ? [only] : DEFINITION_KINDS).flatMap(
      (kind) => named(kind, name) ?? named(kind, normalName(name)) ?? [],
    );
    for (const definition of dropped) this.set({ ...definition, bodies: [] });
    for (const { name } of dropped.filter(isView)) this.useViews(this.views.without(name));
    return dropped.length > 0;
  }

  replaceAll(texts: readonly string[]): void {
    if (!Array.isArray(texts) || [...texts].some((text) => typeof text !== "string"))
      throw badArgument("setDefinitions takes an array of texts, as definitions() gives them.");
    this.become(readDefinitions(texts));
  }

  /** Makes these, by id, the definitions. None is refused: one that makes no sense here fails when it is used. */
  become(wanted: ReadonlyMap<string, Definition>): void {
    const spelling = (definition: Definition | undefined): string => JSON.stringify(definition && textsOf(definition));
    const gone = this.list().filter((definition) => !wanted.has(idOf(definition)));
    const fresh = [...wanted.values()].filter((each) => spelling(each) !== spelling(this.all.get(idOf(each))));
    // The old ones go first, since they may form a cycle with the new ones that is refused.
    const outdated = [...gone, ...fresh].filter((each) => isView(each) && this.all.has(idOf(each)));
    const rest = outdated.reduce((views, { name }) => views.without(name), this.views);
    const views = withViewsOrFaults(rest, fresh.filter(isView));
    for (const definition of gone) this.set({ ...definition, bodies: [] });
    for (const definition of fresh) this.set(definition);
    this.all = new Map(Array.from(wanted.keys(), (id) => [id, this.all.get(id)!]));
    this.rules = new Map(this.list().flatMap(({ kind, name, bodies }) => (kind === "rule" ? [[name, bodies[0]]] : [])));
    this.current = undefined;
    this.useViews(views);
  }

  /** A definition without a body is dropped. */
  private set(definition: Definition): void {
    const { kind, name, bodies } = definition;
    if (bodies.length > 0) this.all.set(idOf(definition), definition);
    else this.all.delete(idOf(definition));
    if (kind !== "rule") return;
    if (this.rulesAreShared) this.rules = new Map(this.rules);
    [this.rulesAreShared, this.current] = [false, undefined];
    if (bodies.length > 0) this.rules.set(name, bodies[0]);
    else this.rules.delete(name);
  }

  private useViews(views: Catalog): void {
    if (views === this.views) return;
    // A view that was refused for its cycle may be sound now.
    const faulty = Array.from(views.faults.keys(), (name) => this.all.get(idOf({ kind: "view", name }))!);
    this.views = withViewsOrFaults(views, faulty);
    this.current = undefined;
  }
}

const isView = ({ kind }: Definition): boolean => kind === "view";
