// One edit deep in a watched root of a million nodes, against asking again.
import { type Delta, type Path, Store, type Term } from "../../dist/index.js";
import { formulas } from "../data/formulas";
import { random } from "../data/random";
import { assertAgree } from "../harness/agreement";
import { median, timed } from "../harness/measure";
import { faster, numeral, type Row } from "../harness/rows";

const QUERY = "?x^2";
/** About a million nodes. */
const RECORDS = 9000;
const [WARM_EDITS, TIMED_EDITS, RERUNS] = [2000, 2000, 5];

function balancedTree(texts: string[]): string {
  while (texts.length > 1) {
    texts = Array.from({ length: Math.ceil(texts.length / 2) }, (_, i) => `pair(${texts.slice(2 * i, 2 * i + 2)})`);
  }
  return texts[0];
}

export function run(): Row[] {
  const store = new Store();
  store.put("root", balancedTree(formulas(RECORDS)));
  const deltas: Delta[] = [];
  store.watch(QUERY).subscribe((delta) => deltas.push(delta));
  const paths = deltas[0].added.map(({ path }) => path);

  // Each edit turns a random square into a cube, or back.
  const [{ pick }, cubes] = [random(4), new Set()];
  const edits = Array.from({ length: WARM_EDITS + TIMED_EDITS }, () => {
    const path = pick(paths);
    const exponent = cubes.delete(path) ? "2" : (cubes.add(path), "3");
    return timed(() => store.set("root", [...path, 1], exponent)).ms;
  });
  const reruns = Array.from({ length: RERUNS }, () => timed(() => store.find(QUERY)));

  const spelled = ({ path, term }: { path: Path; term: Term }): string => `${path} ${term}`;
  const sum = new Set<string>();
  for (const { added, removed } of deltas) {
    for (const row of removed) sum.delete(spelled(row));
    for (const row of added) sum.add(spelled(row));
  }
  assertAgree(`${QUERY}, watched and asked again,`, [...sum].sort(), reruns[0].value.map(spelled).sort());
  const [nodes, rows] = [store.stats().nodes, paths.length].map(numeral);
  return [
    faster(1000, {
      work: `One edit deep in a root of ${nodes} nodes, with \`${QUERY}\` watched (${rows} rows)`,
      peer: "running the query again",
      ours: 1000 * median(edits.slice(WARM_EDITS)),
      theirs: 1000 * median(reruns.map(({ ms }) => ms)),
      unit: "µs",
    }),
  ];
}
