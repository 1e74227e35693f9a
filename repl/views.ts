import type { Database } from "./database/database";
import type { ViewTexts } from "./database/views";
import type { Fragment } from "./script/statement";

/** The views that have been defined in the shell. They belong to the session, and follow it to another database. */
export class Views {
  private texts: ViewTexts = new Map();
  /** Where each definition was written, by its text. A watcher may still use one that has been dropped. */
  private readonly written = new Map<string, Fragment>();

  names(): string[] {
    return [...this.texts.keys()];
  }

  list(): { name: string; definition: string }[] {
    return [...this.texts].flatMap(([name, texts]) => texts.map((definition) => ({ name, definition })));
  }

  /** Adds a definition of the view `name`, unless the database refuses it. Tells how many the view now has. */
  add(database: Database, name: string, definition: Fragment): number {
    const texts = [...(this.texts.get(name) ?? []), definition.text];
    definition.read(() => this.change(database, new Map(this.texts).set(name, texts)));
    this.written.set(definition.text, definition);
    return texts.length;
  }

  /** Gives false if there is no such view. */
  drop(database: Database, name: string): boolean {
    if (!this.texts.has(name)) return false;
    this.change(database, new Map([...this.texts].filter(([each]) => each !== name)));
    return true;
  }

  defineIn(database: Database): void {
    database.useViews(this.texts);
  }

  /** The error at its place in the script, if it is about a definition. */
  place(error: unknown): unknown {
    return [...this.written.values()].reduce((error, definition) => definition.place(error), error);
  }

  private change(database: Database, texts: ViewTexts): void {
    database.useViews(texts);
    this.texts = texts;
  }
}
