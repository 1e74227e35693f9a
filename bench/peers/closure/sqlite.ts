import Database from "better-sqlite3";
import { digestOf, type Graph, type Pair, type Timings } from "../../data/graphs";
import { timed } from "../../harness/measure";

/** `union`, and not `union all`, is what ends the recursion on a cycle. */
export const CLOSURE = `with recursive reach(a, b) as (
  select a, b from edge union select reach.a, edge.b from reach join edge on edge.a = reach.b)`;
const FROM_ONE = `with recursive reach(b) as (
  select b from edge where a = ? union select edge.b from reach join edge on edge.a = reach.b) select b from reach`;

export function measure({ edges, starts, cuts }: Graph): Timings {
  const database = new Database(":memory:");
  // The primary key is a covering index for the join, and the recursion's own tables stay in memory.
  database.exec("pragma temp_store = memory; create table edge(a text, b text, primary key (a, b)) without rowid");
  const insert = database.prepare("insert into edge values (?, ?)");
  const remove = database.prepare("delete from edge where a = ? and b = ?");
  database.transaction(() => edges.forEach((edge) => insert.run(...edge)))();
  database.exec("analyze");

  const size = database.prepare(`${CLOSURE} select count(*) from reach`).pluck();
  const count = timed(() => size.get());
  const rows = timed(() => database.prepare<[], Pair>(`${CLOSURE} select a, b from reach`).raw().all());

  const fromOne = database.prepare<[string], string>(FROM_ONE).pluck();
  const reachAll = (): string[][] => starts.map((from) => fromOne.all(from));
  reachAll();
  const reach = timed(reachAll);

  const cut = (edge: Pair): string => {
    remove.run(...edge);
    const without = size.get();
    insert.run(...edge);
    return `${without} ${size.get()}`;
  };
  // Every cut costs two whole closures, whichever edge it is, so one is enough.
  const edit = timed(() => cut(cuts[0]));

  return {
    count: { ms: count.ms, answers: [String(count.value)] },
    rows: { ms: rows.ms, answers: [digestOf(rows.value)] },
    reach: { ms: reach.ms / starts.length, answers: reach.value.map((found) => String(found.sort())) },
    cuts: { ms: edit.ms, answers: [edit.value] },
  };
}
