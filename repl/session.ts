import { type Change, closest, Store, type Term } from "../src/index";
import { Problems } from "./checks/problems";
import type { Report } from "./checks/report";
import { Sources } from "./code/sources";
import { type Database, MEMORY, type Settings } from "./database/database";
import { LocalDatabase } from "./database/local";
import { reportStaleness } from "./database/staleness";
import { Definitions } from "./definitions/definitions";
import type { Output } from "./display/output";
import { Results } from "./display/results";
import { listed } from "./display/text";
import type { LoadOptions } from "./load-options";
import type { Follower } from "./follow/follower";
import type { Interrupt } from "./interruption";
import { showKey } from "./script/spelling";
import type { Statement } from "./script/statement";
import { didYouMean } from "./suggestion";
import { type ParameterValues, termOf } from "./values";
import { warnOfText } from "./warnings";
import { Watchers } from "./watchers";

const LEFT_OPEN = "A transaction was still open, and is rolled back.";

/** What a session needs of the place where it runs, which is Node or a browser. */
export interface Host {
  outputFor(interrupt: Interrupt): Output;
  openDatabase(place: string, settings: Settings, searchPath?: string): Promise<Database>;
  writeFile(session: Session, file: string, lines: Iterable<string>): void;
}

/** All that lasts from one statement to the next. */
export class Session {
  /** The keyboard, if a person is at one. */
  keyboard: { interrupted: Interrupt } | undefined;
  /** What `.edit` does, if there is a prompt. */
  editLast: (() => void) | undefined;
  readonly interrupt: Interrupt = () => this.keyboard?.interrupted() ?? false;
  readonly output = this.host.outputFor(this.interrupt);
  readonly results = new Results(this.output, this.interrupt);
  readonly sources = new Sources();
  readonly problems = new Problems(this.sources);
  /** Set by `--report`. */
  report: Report | undefined;
  database: Database = new LocalDatabase(
    MEMORY,
    new Store({ interrupt: this.interrupt, locate: this.sources.position }),
  );
  readonly definitions = new Definitions(this.database);
  readonly watchers = new Watchers(this.output, this.results, this.sources, this.definitions);
  /** Set by `--follow`. */
  follower: Follower | undefined;
  /** The script files that are running, by their real paths. */
  readonly scripts = new Set<string>();
  /** The step budget of the databases that are opened from now on. */
  budget: number | undefined;
  /** The guard functions of the databases that are opened from now on. */
  functions: Settings["functions"];
  /** What `.load` takes where it is not told otherwise. */
  loadDefaults: LoadOptions = {};
  /** Whether the running statement was typed at the prompt. */
  prompted = false;
  /** Whether the last statement has run to its end. A dot-command takes no clauses, and does not count. */
  lastStatementRan = false;
  /** Whether standard input holds statements, or has been loaded already. */
  inputTaken = false;
  timer = false;
  parameters: ParameterValues = {};
  /** Whether a check has had a finding of the level `error`, so that a script must exit with 1. */
  foundError = false;
  /** Set by `.exit`. */
  ended = false;
  /** During a preview, what its statement would change. */
  private previewed: readonly Change[] | undefined;

  /** `execute` is handed in because commands such as `.read` run statements in their turn. */
  constructor(
    readonly execute: (session: Session, statement: Statement) => void | Promise<void>,
    private readonly host: Host,
  ) {}

  /** Tells a person at the prompt what a statement did. A script stays quiet. */
  confirm(text: string): void {
    if (this.prompted && !this.previewed) this.output.note(text);
  }

  /** Runs a statement's writes, or during a preview only tries them. `work` may run again, so it does nothing but write. */
  write<T>(work: (store: Store) => T): T | Promise<T> {
    if (!this.previewed) return this.database.write(work);
    let result!: T;
    this.previewed = this.database.reader.preview((store) => (result = work(store)));
    return result;
  }

  /** Runs a statement without keeping its writes, and gives the changes that they would have made. */
  async previewing(run: () => void | Promise<void>): Promise<readonly Change[]> {
    this.previewed = [];
    try {
      await run();
      return this.previewed;
    } finally {
      this.previewed = undefined;
    }
  }

  /** Writes these lines to a file, or with `-` as a result. */
  writeFile(file: string, lines: Iterable<string>): void {
    this.host.writeFile(this, file, lines);
  }

  expectNoTransaction(statement: Statement): void {
    if (this.database.depth > 0)
      throw statement.error("in-transaction", "A transaction is open.", "commit it, or roll it back, first");
  }

  /** Takes a key from `statement`, and gives it with its root, which must exist. */
  takeRoot(statement: Statement): [key: string, root: Term] {
    const key = statement.key();
    const root = this.database.reader.get(key);
    if (root) return [key, root];
    throw statement.error("missing-key", `There is no key ${showKey(key)}.`, this.suggestKey(key));
  }

  /** Takes all that is left of `statement` as a term, and warns of what it may have been misread as. */
  takeTerm(statement: Statement): Term {
    const text = statement.rest("a term");
    const term = text.read((text) => termOf(this.database.diagnosed, text, this.parameters));
    warnOfText(this, text);
    return term;
  }

  suggestKey(typed: string): string | undefined {
    const key = closest(typed, this.database.reader.keys());
    return didYouMean(key && showKey(key));
  }

  /** Goes over to another database. If that cannot be opened, the present one stays. */
  async open(place: string, searchPath?: string): Promise<void> {
    const database = await this.host.openDatabase(
      place,
      { interrupt: this.interrupt, budget: this.budget, functions: this.functions, locate: this.sources.position },
      searchPath,
    );
    await this.close();
    this.database = database;
    const hidden = this.definitions.moveTo(database);
    if (hidden.length > 0)
      this.output.warn(`The database has other definitions of ${listed(hidden)}. The unsaved ones take their place.`);
    reportStaleness(database, this.output);
  }

  /** Rolls back the transactions that have been left open, and says so. */
  async rollBack(): Promise<void> {
    if (this.database.depth > 0) this.output.warn(LEFT_OPEN);
    while (this.database.depth > 0) await this.database.end("rollback");
  }

  /** Lets go of the database, and says so if that drops a transaction. */
  async close(): Promise<void> {
    this.watchers.stopAll();
    await this.follower?.stopAll();
    this.sources.clear();
    if (this.database.depth > 0) this.output.warn(LEFT_OPEN);
    await this.database.close();
  }
}
