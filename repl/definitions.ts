import { LivedagError } from "../src/index";
import type { Database } from "./database/database";
import { type DefinitionKind, takeDefinition, type WrittenDefinition } from "./script/definition";
import { type Fragment, Statement } from "./script/statement";

/** One of the texts that the store's `definitions()` gives. */
interface Listed {
  readonly kind: DefinitionKind;
  readonly name: string;
  readonly body: string;
  readonly text: string;
}

/** The shell's way to the views, rules and checks. The store holds them, and this knows where they were written. */
export class Definitions {
  /** The store's definitions, if they have been listed since the last change. */
  private listing: readonly Listed[] | undefined;
  private readonly byText = new Map<string, Listed>();
  /** Where each body was written, by its text. A watcher may still use one that has been dropped. */
  private readonly written = new Map<string, Fragment>();

  constructor(private database: Database) {}

  list(kind: DefinitionKind): Listed[] {
    return this.all().filter((each) => each.kind === kind);
  }

  names(kind: DefinitionKind): string[] {
    return [...new Set(this.list(kind).map(({ name }) => name))];
  }

  /** Defines a rule or a check, or adds a definition to a view, unless the store refuses that. */
  add({ kind, name, body }: WrittenDefinition): void {
    const earlier = kind === "view" ? this.list(kind).filter((each) => each.name === name) : [];
    const texts = [...earlier.map(({ text }) => text), body.statement.text];
    body.read(() => this.database.redefine((store) => store.define(...texts)));
    this.listing = undefined;
    this.written.set(body.text, body);
  }

  /** Gives false if there is no such definition. */
  drop(kind: DefinitionKind, name: string): boolean {
    this.listing = undefined;
    return this.database.redefine((store) => store.undefine(name, { kind }));
  }

  /** Goes over to another database, and takes the definitions along. */
  moveTo(database: Database): void {
    const texts = this.all().map(({ text }) => text);
    database.redefine((store) => store.setDefinitions(texts));
    this.database = database;
    this.listing = undefined;
  }

  /** The error at its place in the script, if it is about a definition. */
  place(error: unknown): unknown {
    const body = error instanceof LivedagError && error.at && this.written.get(error.at.text);
    return body ? body.place(error) : error;
  }

  private all(): readonly Listed[] {
    return (this.listing ??= this.database.committed.definitions().map((text) => this.listed(text)));
  }

  private listed(text: string): Listed {
    if (!this.byText.has(text)) {
      const statement = new Statement("<definition>", 1, text);
      const { kind, name, body } = takeDefinition(statement, statement.take(/[a-z]+/y) as DefinitionKind);
      this.byText.set(text, { kind, name, body: body.text, text });
    }
    return this.byText.get(text)!;
  }
}
