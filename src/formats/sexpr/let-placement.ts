import { call, list, make, symbol } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { Memo } from "../../dag/fold";
import { LIST } from "../../dag/label";
import { Term } from "../../dag/term";
import { descend, type Descent } from "../descent";
import { BoundNames } from "./bound-names";
import type { Construct, Scope } from "./construct";
import { LET } from "./dialect";
import { Dominance } from "./dominance";
import { depthOf, forEachName } from "./free-names";
import type { Grammar } from "./grammar";

/**
 * The form of an expression: each shared node gets a `let`, as close around all of its uses as it can stand.
 * That is inside the binders of its variables, and never further out than the `let` that it was read from.
 */
export function placeLets(root: Term, grammar: Grammar, freshName: () => string): Term {
  if (!root.pinned) return root;
  const instances = new InstanceFinder(root, grammar).instances;
  for (const instance of instances.toReversed()) {
    instance.settle();
    for (const operand of instance.operands) if (operand instanceof Instance) operand.reachFrom(instance);
  }
  for (const instance of instances) {
    instance.form = instance.lets ? withLets(instance.lets, formOf(instance)) : formOf(instance);
    if (instance.uses < 2) continue;
    instance.name = freshName();
    if (instance.dominator!.lets?.push(instance) === undefined) instance.dominator!.lets = [instance];
  }
  return instances.at(-1)!.form;
}

/**
 * A pinned node, with one meaning for its free variables. If `x + 1` is used under two different binders of `x`, it has
 * two instances, since no one `let` can serve both.
 */
class Instance extends Dominance<Instance> {
  uses = 1;
  /**
   * The longest chain of shared instances below it. Instances of one height do not use each other, so they share a
   * `let`.
   */
  height = 0;
  /** The shared instances that are bound directly around it. */
  lets: Instance[] | undefined = undefined;
  name: string | undefined = undefined;
  form: Term;
  /** The region that it belongs to, and the node's instance in a region further out. */
  region: Region | undefined = undefined;
  outer: Instance | undefined = undefined;

  constructor(
    readonly term: Term,
    readonly construct: Construct | undefined,
    /** The construct's parts, or else the node's children. A term among them is written as it is. */
    readonly operands: readonly (Instance | Term)[],
  ) {
    super();
    this.form = term;
  }
}

function formOf(instance: Instance): Term {
  const { term, construct, operands } = instance;
  const forms = operands.map((operand) => {
    if (operand instanceof Term) return operand;
    instance.height = Math.max(instance.height, operand.height + (operand.name === undefined ? 0 : 1));
    return operand.name === undefined ? operand.form : symbol(operand.name);
  });
  if (construct) return construct.rebuild(forms);
  const head = term.label.kind === LIST && operands[0] instanceof Instance ? operands[0].name : undefined;
  return head === undefined ? make(term.label, forms) : call(head, forms.slice(1));
}

function withLets(instances: Instance[], body: Term): Term {
  instances.sort((a, b) => a.height - b.height);
  while (instances.length > 0) {
    const { height } = instances.at(-1)!;
    const group = instances.splice(instances.findLastIndex((instance) => instance.height < height) + 1);
    body = make(LET, [list(group.map(({ name, form }) => call(name!, [form]))), body]);
  }
  return body;
}

/** One part of a construct. A `let` cannot span two, such as a loop's condition and its body, inside their binder. */
interface Region {
  open: boolean;
}

interface Variable {
  readonly name: number;
  /** Where its construct stands among those that are open. */
  readonly level: number;
  /** The variable that it hides. */
  readonly outer: Variable | undefined;
}

/** How many instances a root may have beyond one for each node. */
const MAX_REPEATS = 1_000_000;

/** Finds the instances of a root's pinned nodes. */
class InstanceFinder implements Scope {
  /** Each after its operands. */
  readonly instances: Instance[] = [];
  /** Each node's latest instance. */
  private readonly latest = new Memo<Term, Instance>();
  /** The region in hand of each open construct, after that of the root. */
  private readonly regions: Region[] = [{ open: true }];
  /** The variables in scope, innermost last, and the innermost of each name. */
  private readonly variables: Variable[] = [];
  private readonly byName: (Variable | undefined)[] = [];
  private readonly boundNames: BoundNames;

  constructor(
    root: Term,
    private readonly grammar: Grammar,
  ) {
    this.boundNames = new BoundNames(root, grammar);
    descend(this.instanceOf(root));
  }

  /** Makes a new instance. Without a `region`, it is written where it stands and is never shared. */
  private *instanceOf(term: Term, region?: Region): Descent<Instance> {
    const construct = this.grammar.constructOf(term);
    const operands: (Instance | Term)[] = construct ? construct.parts.map((part) => part.term) : term.childArray();
    for (let i = -1; construct ? (i = construct.next(this)) >= 0 : ++i < operands.length;) {
      const operand = operands[i] as Term;
      const rule = construct?.parts[i].rule;
      if (!operand.pinned || rule === "literal" || (!construct && this.grammar.decidesShape(term, i))) continue;
      if (construct) this.regions.push({ open: true });
      const home = rule ? undefined : this.regionOf(operand);
      const known = this.innermostInstance(operand);
      if (known && known.region === home) (operands[i] = known).uses++;
      else operands[i] = yield this.instanceOf(operand, home);
      if (construct) this.regions.pop()!.open = false;
    }
    return this.add(new Instance(term, construct, operands), region);
  }

  private add(instance: Instance, region: Region | undefined): Instance {
    if (region) {
      instance.region = region;
      instance.outer = this.innermostInstance(instance.term);
      this.latest.set(instance.term, instance);
    }
    if (this.instances.push(instance) <= this.boundNames.nodes + MAX_REPEATS) return instance;
    throw new LivedagError("node-limit", "Its binders would have more than a million shared nodes written again.", {
      hint: "the formats lines and dag keep all sharing",
    });
  }

  private innermostInstance(term: Term): Instance | undefined {
    let instance = this.latest.get(term);
    while (instance && !instance.region!.open) instance = instance.outer;
    return instance;
  }

  enter({ variables }: Construct, index: number): void {
    const name = this.boundNames.numbers.get(variables[index])!;
    this.byName[name] = { name, level: this.regions.length, outer: this.byName[name] };
    this.variables.push(this.byName[name]);
  }

  leave(): void {
    const { name, outer } = this.variables.pop()!;
    this.byName[name] = outer;
  }

  /**
   * The region of the innermost variable that is free in `term`. It scans the variables in scope or the free names,
   * whichever are fewer.
   */
  private regionOf(term: Term): Region {
    const { variables, regions } = this;
    const names = variables.length > 0 ? this.boundNames.freeIn(term) : undefined;
    for (let back = 1; back <= (names?.size ?? 0); back++) {
      if (back > variables.length) return regions[0];
      if (depthOf(names, variables.at(-back)!.name) !== undefined) return regions[variables.at(-back)!.level];
    }
    let level = 0;
    forEachName(names, (name) => (level = Math.max(level, this.byName[name]?.level ?? 0)));
    return regions[level];
  }
}
