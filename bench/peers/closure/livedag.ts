import { Store } from "../../../dist/index.js";
import { digestOf, type Graph, type Pair, type Timing, type Timings } from "../../data/graphs";
import { megabytesHeld, timed } from "../../harness/measure";

const put = (store: Store, [from, to]: Pair): void => store.put(`${from}/${to}`, { from, to });

function storeOf(edges: Pair[]): Store {
  const store = new Store();
  store.transact(() => edges.forEach((edge) => put(store, edge)));
  store.define("reach(?a, ?b): {from: ?a, to: ?b}", "reach(?a, ?c): reach(?a, ?b), {from: ?b, to: ?c}");
  return store;
}

export function list({ edges }: Graph): Timing {
  const store = storeOf(edges);
  const rows = timed(() => store.find("reach(?a, ?b)").map(({ bindings: { a, b } }) => [a.value, b.value] as Pair));
  return { ms: rows.ms, answers: [digestOf(rows.value)] };
}

/** Each kind of work has a new store, so that none finds facts or indexes that another has left. */
export function measure(graph: Graph): Timings & { megabytes: number; msAfterCommit: number } {
  const { edges, starts, cuts } = graph;
  let store = storeOf(edges);
  const count = timed(() => store.count("reach(_, _)"));

  const rows = list(graph);

  store = storeOf(edges);
  const reachAll = (): string[][] =>
    starts.map((from) => store.find("reach($from, ?b)", { from }).map(({ bindings }) => bindings.b.value!));
  reachAll();
  const reach = timed(reachAll);
  // A commit drops the edges that earlier queries have left.
  const afterCommits = starts.map((from, i) => {
    store.put("other", i);
    return timed(() => store.find("reach($from, ?b)", { from })).ms;
  });

  store = storeOf(edges);
  const before = megabytesHeld();
  let size = 0;
  store.watchCount("reach(_, _)").subscribe((now) => (size = now));
  const megabytes = megabytesHeld() - before;
  const cut = (edge: Pair): string => {
    store.delete(edge.join("/"));
    const without = size;
    put(store, edge);
    return `${without} ${size}`;
  };
  edges.slice(-50).forEach(cut);
  const edits = timed(() => cuts.map(cut));

  return {
    count: { ms: count.ms, answers: [String(count.value)] },
    rows,
    reach: { ms: reach.ms / starts.length, answers: reach.value.map((found) => String(found.sort())) },
    cuts: { ms: edits.ms / cuts.length, answers: edits.value },
    megabytes,
    msAfterCommit: afterCommits.reduce((sum, ms) => sum + ms) / starts.length,
  };
}
