// The same small queries in livedag and as prepared statements of SQLite. Both run in this one process, in turns.
import Database from "better-sqlite3";
import { Store, Term } from "../../dist/index.js";
import { CHAIN, ORDER_COUNT, SMALL_QUERIES, VIEWS } from "../data/small-queries";
import { inTurns, timed } from "../harness/measure";

const [CALLS, ROUNDS] = [2000, 21];
const numbers = (length: number): number[] => [...Array(length).keys()];

const TABLES = {
  Order: numbers(ORDER_COUNT).map((id) => ({ id, customer: Math.floor(id / 5), total: (id * 7919) % ORDER_COUNT })),
  Customer: numbers(ORDER_COUNT / 5).map((id) => ({ id, name: `Customer ${id}` })),
  Referral: numbers(ORDER_COUNT / 5).flatMap((id) => (id % CHAIN > 0 ? [{ from: id - 1, to: id }] : [])),
};

function filledStore(): Store {
  const store = new Store();
  for (const [head, records] of Object.entries(TABLES))
    store.putAll(records.map((record, i) => [`${head}/${i}`, Term.fromJS(record, { head })]));
  store.define(...VIEWS);
  return store;
}

function filledDatabase(): Database.Database {
  const database = new Database(":memory:");
  database.exec(`
    create table orders(id integer primary key, customer integer, total integer);
    create table customers(id integer primary key, name text);
    create table referrals(a integer, b integer, primary key (a, b)) without rowid;
    create index by_customer on orders(customer);
    create index by_total on orders(total)`);
  const inserts = [
    ["insert into orders values ($id, $customer, $total)", TABLES.Order],
    ["insert into customers values ($id, $name)", TABLES.Customer],
    ["insert into referrals values ($from, $to)", TABLES.Referral],
  ] as const;
  for (const [sql, records] of inserts) {
    const insert = database.prepare(sql);
    database.transaction(() => records.forEach((record) => insert.run(record)))();
  }
  return database.exec("analyze");
}

export interface SmallResult {
  readonly work: string;
  /** The microseconds of one call, with the values of its rows read. */
  readonly micros: [livedag: number, sqlite: number];
  /** The rows of the first calls, as text. */
  readonly answers: [livedag: string[], sqlite: string[]];
}

export async function measure(): Promise<SmallResult[]> {
  const [store, database] = [filledStore(), filledDatabase()];
  const results: SmallResult[] = [];
  for (const { work, livedag, sql, params } of SMALL_QUERIES) {
    const statement = database.prepare<object, object>(sql);
    const sides = [
      (i: number) => store.find(livedag, params(i)).map((row) => row.values),
      (i: number) => statement.all(params(i)),
    ];
    const [ours, theirs] = await inTurns(
      ROUNDS,
      sides.map((ask) => (round) => timed(() => numbers(CALLS).forEach((i) => ask(round * CALLS + i))).ms),
    );
    const [our, their] = sides.map((ask) =>
      numbers(50).map((i) => JSON.stringify(ask(i).map((row) => Object.entries(row).sort()))),
    );
    results.push({ work, micros: [(1000 * ours) / CALLS, (1000 * theirs) / CALLS], answers: [our, their] });
  }
  return results;
}
