// Routes and components. data/roads.ts has the work. livedag and graphology take turns in one process.
import { Store } from "../../dist/index.js";
import { graphs, type Pair } from "../data/graphs";
import { random } from "../data/random";
import { type Network, networks, type Road } from "../data/roads";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { inTurns, median, timed } from "../harness/measure";
import { type Comparison, faster, numeral, type Row } from "../harness/rows";
import { Router } from "../peers/graphology";
import type { Measured } from "../peers/kuzu";

const kuzu = isolated<typeof import("../peers/kuzu")>(require.resolve("../peers/kuzu"));

const ROUTE = "shortest($from, $to, ?cost, ?stops) along road";
const EDITS = 2000;
const EDITS_ON_THE_ROUTE = 41;

interface Route {
  readonly cost: number;
  readonly stops: readonly string[];
}

function storeOf(roads: readonly Road[]): Store {
  const store = new Store();
  store.putAll(roads.map(([from, to, cost]) => [`${from}/${to}`, { from, to, cost }]));
  store.define("road(?a, ?b, ?n): {from: ?a, to: ?b, cost: ?n}");
  return store;
}

function againstKuzu(work: string, ours: Measured, theirs: Measured | undefined): Row {
  assertAgree(`"${work}" of Kuzu`, ours.answers, theirs?.answers);
  const figures = { ours: 1000 * ours.ms, theirs: theirs && 1000 * theirs.ms };
  return { work, peer: "Kuzu", unit: "µs", ...figures, absent: theirs ? undefined : "not run" };
}

async function routing({ name, roads, trips, rounds }: Network, alone: boolean): Promise<Row[]> {
  const [store, router] = [storeOf(roads), new Router(roads)];
  const find = ([from, to]: Pair): Route | undefined => store.find(ROUTE, { from, to })[0]?.values as Route | undefined;
  const costs = trips.map((trip) => router.costOf(router.route(trip)));
  for (const costOf of [(route?: Route) => route?.cost, (route?: Route) => router.costOf(route?.stops)])
    assertAgree(`the routes across ${name}`, trips.map(find).map(costOf), costs);
  const [ours, theirs] = await inTurns(rounds, [
    () => timed(() => trips.map(find)).ms / trips.length,
    () => timed(() => trips.map((trip) => router.route(trip))).ms / trips.length,
  ]);
  // A commit drops the edges that earlier queries have left.
  const afterCommits = trips.map((trip, i) => (store.put("other", i), timed(() => find(trip)).ms));
  const work = `A route across ${name}`;
  const row: Comparison = { work, peer: "graphology", ours: 1000 * ours, theirs: 1000 * theirs, unit: "µs" };
  return [
    faster(1, row),
    { ...row, work: `${work}, straight after a commit`, ours: 1000 * median(afterCommits) },
    againstKuzu(work, { ms: ours, answers: costs }, alone ? undefined : await kuzu.routes(roads, trips)),
  ];
}

function editing({ name, roads, trips: [trip] }: Network): Row[] {
  const [store, router] = [storeOf(roads), new Router(roads)];
  const { below, pick } = random(9);
  let route: Route;
  store.live(ROUTE, { from: trip[0], to: trip[1] }).subscribe(([{ values }]) => (route = values as Route));

  /** Gives edges the costs of others. After every `spacing` edits, graphology routes again. */
  const measure = (
    work: string,
    edits: number,
    spacing: number,
    choose: () => readonly [...Pair, ...unknown[]],
  ): Comparison => {
    const [ours, theirs]: number[][] = [[], []];
    for (let i = 0; i < edits; i++) {
      const [[from, to], [, , cost]] = [choose(), pick(roads)];
      const key = `${from}/${to}`;
      ours.push(timed(() => store.set(key, ["cost"], cost)).ms);
      router.put([from, to, cost]);
      if (i % spacing > 0) continue;
      const { ms, value } = timed(() => router.route(trip));
      assertAgree(`the watched route across ${name}`, [route.cost], [router.costOf(value)]);
      theirs.push(ms);
    }
    return {
      work,
      peer: "graphology, routing again",
      ours: 1000 * median(ours),
      theirs: 1000 * median(theirs),
      unit: "µs",
    };
  };
  const onTheRoute = (): Pair => {
    const at = below(route.stops.length - 1);
    return [route.stops[at], route.stops[at + 1]];
  };
  measure("warming up", EDITS, EDITS, () => pick(roads));
  return [
    faster(
      100,
      measure(`Edit any edge, under a live route across ${name}`, EDITS, 100, () => pick(roads)),
    ),
    measure(`Edit an edge of the live route across ${name}`, EDITS_ON_THE_ROUTE, 4, onTheRoute),
  ];
}

async function grouping(name: string, roads: readonly Road[], alone: boolean): Promise<Row[]> {
  const store = storeOf(roads);
  const theirs = alone ? undefined : await kuzu.components(roads);
  return ["component", "strong_component"].map((source, i) => {
    const runs = Array.from({ length: 5 }, () =>
      timed(() => store.count(`${source}(_, ?c) along road select distinct ?c`)),
    );
    const work = `Count the ${i > 0 ? "strong " : ""}components of ${name}: ${numeral(runs[0].value)}`;
    return againstKuzu(work, { ms: median(runs.map(({ ms }) => ms)), answers: [runs[0].value] }, theirs?.[i]);
  });
}

export async function run({ graphsPath, alone }: Inputs): Promise<Row[]> {
  const rows: Row[] = [];
  for (const network of networks(graphsPath)) rows.push(...(await routing(network, alone)), ...editing(network));
  const [{ name, edges }] = graphs(graphsPath);
  const roads = edges.map(([from, to]): Road => [from, to, 1]);
  return [...rows, ...(await grouping(name, roads, alone))];
}
