import { LivedagError } from "../../src/index";
import type { Database } from "../database/database";
import type { DefinitionKind, WrittenDefinition } from "../script/definition";
import type { Fragment } from "../script/statement";
import { differing, type Listed, listedOf, squeezed, titleOf } from "./listing";
import { RuleOrder } from "./rule-order";

/** The shell's way to the views, rules and checks. The store holds them, and this knows where each has come from. */
export class Definitions {
  ruleOrder = new RuleOrder([]);
  /** The store's definitions, if they have been listed since the last change. */
  private listing: readonly Listed[] | undefined;
  /** `listing`, by kind. A script may define thousands of rules between its queries, which ask only for the views. */
  private readonly byKind = new Map<DefinitionKind, readonly Listed[]>();
  private readonly byText = new Map<string, Listed>();
  /** Where each body was written, by its text. A watcher may still use one that has been dropped. */
  private readonly written = new Map<string, Fragment>();
  /** What the store had when its database was opened, or at the last save. */
  private saved: readonly Listed[] = [];
  /** By title, the bodies that have been written here since then. */
  private readonly fresh = new Map<string, Set<string>>();
  /** By a view's name, the definitions that came from the database, until a script replaces them. */
  private readonly inherited = new Map<string, Listed[]>();

  constructor(private database: Database) {}

  get savedCount(): number {
    return this.saved.length;
  }

  list(kind: DefinitionKind): readonly Listed[] {
    if (!this.byKind.has(kind))
      this.byKind.set(
        kind,
        this.all().filter((each) => each.kind === kind),
      );
    return this.byKind.get(kind)!;
  }

  names(kind: DefinitionKind): string[] {
    return [...new Set(this.list(kind).map(({ name }) => name))];
  }

  /** The titles, such as "view needs", that differ from what is saved. */
  unsaved(): string[] {
    return differing(this.all(), this.saved);
  }

  /** Defines a rule or a check, unless the store refuses it. For a view, `beside` are the definitions that stay. */
  define(definition: WrittenDefinition, beside: readonly Listed[] = []): void {
    const { body } = definition;
    const texts = [...beside.map(({ text }) => text), body.statement.text];
    body.read(() => this.database.redefine((store) => store.define(...texts)));
    this.forgetListing(definition.kind);
    this.written.set(body.text, body);
    this.noteFresh(titleOf(definition), body.text);
  }

  /**
   * Adds a definition to a view, and tells whether it has. A script's replaces those that came from the database, so that
   * the script can run again. At the prompt, where the history brings old statements back, a saved one is not added twice.
   */
  addToView(definition: WrittenDefinition, prompted: boolean): boolean {
    const { name, body } = definition;
    const present = this.list("view").filter((each) => each.name === name);
    const isSame = (each: Listed): boolean => squeezed(each.body) === squeezed(body.text) && this.saved.includes(each);
    if (prompted && present.some(isSame)) return false;
    const replaced = (!prompted && this.inherited.get(name)) || [];
    this.define(
      definition,
      present.filter((each) => !replaced.includes(each)),
    );
    if (!prompted) this.inherited.delete(name);
    return true;
  }

  /** Gives false if there is no such definition. */
  drop(kind: DefinitionKind, name: string): boolean {
    this.forgetListing(kind);
    if (kind === "view") this.inherited.delete(name);
    if (kind === "rule") this.ruleOrder.forget(name);
    return this.database.redefine((store) => store.undefine(name, { kind }));
  }

  async save(): Promise<void> {
    await this.database.save();
    this.saved = this.all();
    this.fresh.clear();
  }

  /** Goes over to another database, and takes the unsaved definitions along. Gives the titles of the saved ones that they hide. */
  moveTo(database: Database): string[] {
    const taken = this.all().filter((each) => this.fresh.get(titleOf(each))?.has(each.body));
    this.database = database;
    this.forgetListing();
    const saved = (this.saved = this.all());
    const titles = new Set(taken.map(titleOf));
    const isHidden = (each: Listed): boolean => titles.has(titleOf(each));
    const kept = saved.filter((each) => !isHidden(each));
    this.ruleOrder = new RuleOrder(this.names("rule"));
    this.inherited.clear();
    for (const each of kept)
      if (each.kind === "view") this.inherited.set(each.name, [...(this.inherited.get(each.name) ?? []), each]);
    this.fresh.clear();
    for (const each of taken) this.noteFresh(titleOf(each), each.body);
    if (taken.length === 0) return [];
    database.redefine((store) => store.setDefinitions([...kept, ...taken].map(({ text }) => text)));
    this.forgetListing();
    const hidden = saved.filter(isHidden);
    return differing(hidden, taken).filter((title) => hidden.some((each) => titleOf(each) === title));
  }

  /** The error at its place in the script, if it is about a definition. */
  place(error: unknown): unknown {
    const body = error instanceof LivedagError && error.at && this.written.get(error.at.text);
    return body ? body.place(error) : error;
  }

  /** After a change of one kind, or without `kind` of any. */
  private forgetListing(kind?: DefinitionKind): void {
    this.listing = undefined;
    if (kind) this.byKind.delete(kind);
    else this.byKind.clear();
  }

  private noteFresh(title: string, body: string): void {
    this.fresh.set(title, (this.fresh.get(title) ?? new Set<string>()).add(body));
  }

  /** Equal texts give one and the same object. */
  private all(): readonly Listed[] {
    const { byText } = this;
    const listed = (text: string): Listed => byText.get(text) ?? byText.set(text, listedOf(text)).get(text)!;
    return (this.listing ??= this.database.committed.definitions().map(listed));
  }
}
