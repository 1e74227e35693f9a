import Database from "better-sqlite3";
import { Store } from "../../src/index";
import { Oracle } from "../oracle/oracle";
import { Dice } from "../random/dice";
import { RUNS, SEED } from "../random/trial";
import { Follower } from "../random/follower";

// The same questions in SQL, on graphs that are too large for the oracle. On the smallest, SQLite checks the oracle too.

const VIEWS = [
  "link(?a, ?b): Edge{from: ?a, to: ?b}",
  "reach(?a, ?b): link(?a, ?b)",
  "reach(?a, ?c): reach(?a, ?b), link(?b, ?c)",
  "closure(?a, ?b): link(?a, ?b)",
  "closure(?a, ?c): closure(?a, ?b), closure(?b, ?c)",
  "odd(?a, ?b): link(?a, ?b)",
  "odd(?a, ?c): link(?a, ?b), even(?b, ?c)",
  "even(?a, ?c): link(?a, ?b), odd(?b, ?c)",
  "way(?a, ?b, min(?d)): Edge{from: ?a, to: ?b, length: ?d}",
  "way(?a, ?c, min(?d + ?e)): way(?a, ?b, ?d), Edge{from: ?b, to: ?c, length: ?e}",
  "peers(?a, ?b): link(?p, ?a), link(?p, ?b)",
  "peers(?a, ?b): link(?p, ?a), peers(?p, ?q), link(?q, ?b)",
  "degree(?a, count()): Edge{from: ?a}",
];

/** No shortest way is longer than all the edges together, and that bound ends the walk on a cycle. */
const WITH = `with recursive
  reach(a, b) as (select a, b from edge union select reach.a, edge.b from reach join edge on edge.a = reach.b),
  parity(a, b, odd) as (select a, b, 1 from edge union select p.a, e.b, 1 - odd from parity p join edge e on e.a = p.b),
  walk(b, d) as (select b, d from edge where a = 0 union
    select e.b, w.d + e.d from walk w join edge e on e.a = w.b where w.d + e.d <= (select sum(d) from edge)),
  peers(a, b) as (select x.b, y.b from edge x join edge y on x.a = y.a union
    select x.b, y.b from peers p join edge x on x.a = p.a join edge y on y.a = p.b)`;

const EDGE = "Edge{from: ?a, to: ?b, length: ?d}";
const QUESTIONS = [
  ["reach(?a, ?b)", "select a, b from reach order by a, b"],
  ["closure(?a, 1)", "select a from reach where b = 1 order by a"],
  ["reach(?a, ?a)", "select a from reach where a = b order by a"],
  ["even(0, ?b)", "select b from parity where a = 0 and not odd order by b"],
  ["way(0, ?b, ?d)", "select b, min(d) as d from walk group by b order by b"],
  ["peers(1, ?b)", "select b from peers where a = 1 order by b"],
  [
    "link(?a, ?b) where not exists(reach(?b, ?a))",
    "select distinct a, b from edge where (b, a) not in (select a, b from reach) order by a, b",
  ],
  [
    "reach(?a, _) select ?a, count() as ?n order by ?n desc limit 5 offset 1",
    "select a, count(*) as n from reach group by a order by n desc, a limit 5 offset 1",
  ],
  [
    "degree(?a, ?n), reach(0, ?a) where ?n > 1",
    "select a, count(*) as n from edge where a in (select b from reach where a = 0) group by a having n > 1 order by a",
  ],
  [
    `${EDGE} select ?b, sum(?d) as ?s, max(?a) as ?m, count(distinct ?d) as ?n having count() > 1`,
    "select b, sum(d) as s, max(a) as m, count(distinct d) as n from edge group by b having count(*) > 1 order by b",
  ],
  [
    `${EDGE}, (Edge{from: ?b, to: ?c, length: ?e} where ?e > ?d) optional select ?a, ?c`,
    "select x.a, y.b as c from edge x left join edge y on y.a = x.b and y.d > x.d order by x.id, y.id",
  ],
  [
    `${EDGE} select ?a, first(Edge{from: ?b, to: ?c, length: ?e} select ?c order by ?e desc) as ?next`,
    "select a, (select y.b from edge y where y.a = x.b order by y.d desc, y.id) as next from edge x order by id",
  ],
  [
    "link(?a, ?b), link(?b, ?c), link(?c, ?a) select count() as ?n",
    `select count(*) as n from (select distinct x.a, x.b, y.b from edge x
      join edge y on y.a = x.b join edge z on z.a = y.b and z.b = x.a)`,
  ],
  [
    `${EDGE} where ?a >= 2 select ?a, ?b order by ?d desc, ?b limit 9`,
    "select a, b from edge where a >= 2 order by d desc, b, id limit 9",
  ],
];

/** One graph, in a store and in SQLite. Edges have ids in the order of their keys. */
class Twins {
  readonly store = new Store();
  readonly database = new Database(":memory:");
  private edges = 0;

  constructor(
    private readonly dice: Dice,
    private readonly vertices: number,
  ) {
    this.store.define(...VIEWS);
    this.database.exec("create table edge(id integer primary key, a, b, d); create index out on edge(a)");
  }

  add(): void {
    const [a, b, d] = [this.dice.below(this.vertices), this.dice.below(this.vertices), 1 + this.dice.below(4)];
    this.store.put(`e${++this.edges}`, `Edge{from: ${a}, to: ${b}, length: ${d}}`);
    this.database.prepare("insert into edge values (?, ?, ?, ?)").run(this.edges, a, b, d);
  }

  remove(): void {
    const id = 1 + this.dice.below(this.edges);
    this.store.delete(`e${id}`);
    this.database.prepare("delete from edge where id = ?").run(id);
  }

  /** SQLite's rows, without the columns that are null. */
  answer(sql: string): object[] {
    const rows = this.database.prepare(`${WITH} ${sql}`).all();
    return rows.map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)));
  }
}

test.each(QUESTIONS)("%s agrees with SQLite, also live", (query, sql) => {
  let changes = 0;
  for (let run = 0; run < RUNS; run++) {
    for (const [vertices, edges] of [
      [6, 10],
      [12, 40],
      [60, 80],
      [90, 120],
    ]) {
      const dice = Dice.seeded(1000 * SEED + 100 * run + vertices);
      const twins = new Twins(dice, vertices);
      const { store } = twins;
      for (let i = 0; i < edges; i++) twins.add();
      const follower = new Follower(store, query);
      for (let step = 0; step < (vertices < 50 ? 12 : 3); step++) {
        const [rows, expected] = [store.find(query), twins.answer(sql)];
        expect(rows.map(({ values }) => values)).toEqual(expected);
        changes += follower.check(rows) * Math.sign(step);
        if (vertices === 6 && step % 4 === 0) {
          const answer = new Oracle({ query, views: VIEWS }).answer(
            [...store.keys()].map((key) => [key, store.get(key)]),
          );
          const values = answer.map(({ bound }) =>
            Object.fromEntries([...bound].map(([name, node]) => [name, node?.term.toJS()])),
          );
          expect(values).toEqual(expected);
        }
        store.transact(() => dice.some(1, 5, () => (dice.oneIn(2) ? twins.add() : twins.remove())));
      }
      twins.database.close();
    }
  }
  expect(changes).toBeGreaterThan(0);
});
