import { indexOfStep } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import type { IndexKey, RouteStep } from "../index-key";
import { hasHead } from "../pattern";
import type { NodeProperty, NodeTest } from "./node-tests";

/** More tests than this hardly ever tell two sources apart. */
const MAX_TESTS = 8;

/**
 * Lets a discrimination net tell sources apart by the heads that they need among the operands of a chain, such as `sin`
 * for `sin(?x) + ...`. Reading those heads walks the whole chain. So these tests suit rules, which are tried once at a
 * chain, and not watchers, which are told of every link.
 */
export class ChainTests {
  /** By route, so that sources with the same route share one walk. */
  private readonly properties = new Map<string, NodeProperty>();

  readonly of = (indexKeys: readonly IndexKey[]): NodeTest[] => {
    return indexKeys
      .filter(({ route }) => route.some(({ chain }) => chain) && route.every(isReadable))
      .slice(0, MAX_TESTS)
      .map(({ route, label }) => {
        const name = JSON.stringify(
          route.map(({ shape, step, chain, through }) => (chain ? [shape.label.name, through?.length] : step)),
        );
        if (!this.properties.has(name)) this.properties.set(name, headsAlong(route));
        return { name: `chain ${name}`, read: this.properties.get(name)!, value: label.headHash };
      });
  };
}

function isReadable({ shape, chain }: RouteStep): boolean {
  return !chain || hasHead(shape);
}

function headsAlong(route: readonly RouteStep[]): NodeProperty {
  const known = new WeakMap<Term, Set<number>>();
  return (top) => {
    if (!known.has(top)) {
      const reached = route.reduce(below, new Set([top]));
      known.set(top, new Set(Array.from(reached, ({ label }) => label.headHash)));
    }
    return known.get(top);
  };
}

/** The distinct nodes that one route step leads to. */
function below(terms: ReadonlySet<Term>, { shape, step, chain, through }: RouteStep): Set<Term> {
  const parents = new Set(terms);
  if (through) {
    for (const parent of parents) {
      if (through.some((head) => head.equals(parent.label)))
        for (const child of parent.childArray()) parents.add(child);
    }
    return parents;
  }
  const reached = new Set<Term>();
  for (const parent of parents) {
    if (chain && !parent.label.equals(shape.label)) continue;
    const index = step === undefined ? -1 : indexOfStep(parent, step);
    const children = step === undefined ? parent.childArray() : index < 0 ? [] : [parent.child(index)];
    for (const child of children) (chain && child.label.equals(shape.label) ? parents : reached).add(child);
  }
  return reached;
}
