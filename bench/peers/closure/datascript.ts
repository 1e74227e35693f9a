import { runInNewContext } from "node:vm";
import { digestOf, type Graph, type Pair, type Timings } from "../../data/graphs";
import { timed } from "../../harness/measure";
import { optionalPeer } from "../../harness/peers";
import type { DataScript } from "../datascript";

const RULES = '[[(reach ?a ?b) [?a "to" ?b]] [(reach ?a ?c) [?a "to" ?b] (reach ?b ?c)]]';
const SECONDS = 30;

/** A vertex is an entity, and an edge a reference. */
export function measure({ edges }: Graph): Timings {
  const datascript = optionalPeer<DataScript>("datascript");
  if (!datascript) return { absent: "not installed" };
  const names = [...new Set(edges.flat())];
  const ids = new Map(names.map((name, i) => [name, i + 1]));
  const database = datascript.init_db(
    edges.map(([from, to]) => [ids.get(from), "to", ids.get(to)]),
    { to: { ":db/valueType": ":db.type/ref", ":db/cardinality": ":db.cardinality/many" } },
  );
  const ask = (): number[][] => datascript.q("[:find ?a ?b :in $ % :where (reach ?a ?b)]", database, RULES);
  try {
    const { ms, value } = timed(() => runInNewContext("ask()", { ask }, { timeout: 1000 * SECONDS }));
    return {
      rows: { ms, answers: [digestOf(value.map((pair: number[]) => pair.map((id) => names[id - 1]) as Pair))] },
    };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return { absent: `no answer in ${SECONDS} s` };
  }
}
