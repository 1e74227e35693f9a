import assert from "node:assert/strict";
import fc from "fast-check";
import { type Row, Store } from "../../src/index";
import { TooLarge } from "../oracle/nodes";
import { MOST_ROWS, Oracle, type Question } from "../oracle/oracle";
import { identityOf } from "../oracle/order";
import { expectedIn, found } from "../oracle/verdict";
import { Follower, textOf, WAYS } from "./follower";
import type { Data } from "./data";
import { Dice, FullArray, generated } from "./dice";
import { randomEdits } from "./edits";

/** `RUNS=50` searches fifty times as long, and `SEED=2` elsewhere. */
export const RUNS = Number(process.env.RUNS ?? 1);
export const SEED = Number(process.env.SEED ?? 1);

/** A question, with the followers that it has now and its answer at the last commit. Past brute force, it loses its oracle. */
type Subject = Question & { oracle?: Oracle; followers: Follower[]; answer: readonly Row[] };

/** One store under random edits. After each, `find` is held to the oracle, and every subscription to `find`. */
class Trial {
  /** What has been done, as a program. */
  readonly script = ["const store = new Store();"];
  /** How many rows the subscriptions have seen come or go. */
  changes = 0;
  private readonly store = new Store();
  private readonly subjects: Subject[];

  constructor(
    private readonly data: Data,
    questions: Question[],
  ) {
    this.subjects = questions.map((each) => ({
      ...each,
      oracle: each.unchecked ? undefined : new Oracle(each),
      followers: [],
      answer: [],
    }));
  }

  /** Fills the store. The first subscriptions come before the data or after it, and so does any index. */
  start(seeds: number[], early: boolean): void {
    const { views } = this.subjects[0];
    if (views) this.call("define", ...views);
    if (early) this.subscribeAll();
    const roots = seeds.map((seed) => [`k${seed % this.data.keys}`, this.data.root(Dice.seeded(seed))]);
    this.call("putAll", [...new Map(roots as [string, string][])]);
    if (early) this.check();
    else this.subscribeAll();
  }

  step(dice: Dice): void {
    const transaction = (end: "commit" | "rollback", steps: () => void) => {
      this.script.push("{ const transaction = store.begin();");
      const open = this.store.begin();
      steps();
      this.script.push(`transaction.${end}(); }`);
      open[end]();
    };
    const edit = () => transaction("commit", () => this.edit(dice));
    const several = (): unknown =>
      dice.some(1, 4, () =>
        dice.any(
          () => this.edit(dice),
          () => this.edit(dice),
          () => this.edit(dice),
          () => this.ask(dice.pick(...this.subjects)),
          () => this.changeFollowers(dice),
          () => transaction("rollback", () => this.edit(dice)),
        ),
      );
    dice.any<unknown>(
      edit,
      edit,
      edit,
      edit,
      () => transaction("commit", several),
      () => transaction("commit", several),
      () => transaction("rollback", several),
      () => this.call(dice.pick("undo", "undo", "redo")),
      () => this.changeFollowers(dice),
    );
    this.check();
  }

  finish(): void {
    for (const follower of this.subjects.flatMap(({ followers }) => followers)) follower.stop();
    assert.equal(this.store.stats().watchers, 0, "watchers are left over");
  }

  private call(method: string, ...args: unknown[]) {
    this.script.push(`store.${method}(${JSON.stringify(args).slice(1, -1)});`);
    return this.store[method](...args);
  }

  private edit(dice: Dice): void {
    const inAnswers = this.subjects.flatMap(({ answer }) => answer.map(({ key }) => key).filter(Boolean));
    for (const [method, ...args] of randomEdits(dice, this.data, this.store, inAnswers)) this.call(method, ...args);
  }

  private subscribeAll(): void {
    for (const subject of this.subjects) {
      subject.answer = this.ask(subject);
      this.subscribe(subject, WAYS);
    }
  }

  /** Also inside a transaction, a subscription starts from the last commit. */
  private subscribe(subject: Subject, ways: typeof WAYS): void {
    const { query, params, followers, answer } = subject;
    this.script.push(`// ${ways} of ${query}`);
    followers.push(new Follower(this.store, query, params, ways));
    followers.at(-1).check(answer);
  }

  private changeFollowers(dice: Dice): void {
    const subject = dice.pick(...this.subjects);
    const leaving = subject.followers.splice(0, dice.below(3));
    this.script.push(`// ${leaving.length} of the oldest followers leave ${subject.query}`);
    for (const follower of leaving) follower.stop();
    if (!dice.oneIn(4)) this.subscribe(subject, dice.oneIn(2) ? WAYS : [dice.pick(...WAYS)]);
  }

  /** The answer now, after the oracle and the other ways to ask have agreed with it. */
  private ask(subject: Subject): readonly Row[] {
    const { query, params, oracle } = subject;
    const { store } = this;
    const count = store.count(query, params);
    if (count > MOST_ROWS) throw new TooLarge();
    const rows = store.find(query, params);
    try {
      if (oracle) assert.deepEqual({ query, find: rows.map(found) }, { query, find: expectedIn(store, oracle) });
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      subject.oracle = undefined;
    }
    assert.equal(count, rows.length, `count ${query}`);
    // The other ways to ask take turns, which keeps a trial short.
    const turn = this.script.length % 4;
    if (turn === 0) {
      const firstTwo = store.find(query, params, { limit: 2 });
      assert.deepEqual(firstTwo.map(textOf), rows.slice(0, 2).map(textOf), `the first two of ${query}`);
    }
    if (turn === 1 && rows.length > 0)
      for (const slot of Object.keys(rows[0].bindings).slice(-1)) this.group(subject, slot, rows);
    return rows;
  }

  private group({ query, params }: Subject, slot: string, rows: readonly Row[]): void {
    const counts = new Map<string, number>();
    for (const value of rows.map(({ bindings }) => identityOf([bindings[slot]])))
      counts.set(value, (counts.get(value) ?? 0) + 1);
    const groups = this.store
      .countBy(query, [slot], params)
      .map(({ group, count }) => [identityOf([group[slot]]), count]);
    assert.deepEqual(groups.sort(), [...counts].sort(), `countBy ${slot} of ${query}`);
  }

  private check(): void {
    for (const subject of this.subjects) {
      subject.answer = this.ask(subject);
      for (const follower of subject.followers) this.changes += follower.check(subject.answer);
    }
  }
}

interface Search {
  data: Data;
  /** The queries that run together in one store. They share the views of the first. */
  questions(dice: Dice): Question[];
  steps: number;
  runs: number;
  seed?: number;
}

/** Runs random trials. A failure is shrunk, and thrown with its script. Gives how many rows came or went. */
export function search({ data, questions, steps, runs, seed = SEED }: Search): number {
  let changes = 0;
  const seeds = (length: number) => new FullArray(length, 2 ** 30, false);
  const check = (edits: number[], roots: number[], early: boolean, asked: Question[]) => {
    const trial = new Trial(data, asked);
    try {
      trial.start(roots, early);
      for (const each of edits) trial.step(Dice.seeded(each));
      trial.finish();
    } catch (error) {
      if (error instanceof TooLarge) return;
      throw new Error([error.message, ...trial.script, JSON.stringify(asked)].join("\n"), { cause: error });
    }
    changes += trial.changes;
  };
  // They shrink in this order, which makes the many tries at a simpler query short ones.
  const trials = fc.property(seeds(steps), seeds(2 * data.keys), fc.boolean(), generated(questions), check);
  fc.assert(trials, { seed, numRuns: runs * RUNS });
  return changes;
}
