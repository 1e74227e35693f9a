import { call, list, make, symbol } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { Memo } from "../../dag/fold";
import { LIST } from "../../dag/label";
import { Term } from "../../dag/term";
import { descend, type Descent } from "../descent";
import type { Construct, Scope } from "./construct";
import { LET } from "./dialect";
import { Dominance } from "./dominance";
import { depthOf, forEachName } from "./free-names";
import { BoundNames } from "./bound-names";
import type { Syntax } from "./syntax";

/**
 * The form of an expression: each shared node gets a `let`, as close around all of its uses as it can stand.
 * That is inside the binders of its variables, and never further out than the `let` that it was read from.
 */
export function placeLets(root: Term, syntax: Syntax, freshName: () => string): Term {
  if (!root.pinned) return root;
  const values = new Valuation(root, syntax).values;
  for (const value of values.toReversed()) {
    value.settle();
    for (const operand of value.operands) if (operand instanceof Value) operand.reachFrom(value);
  }
  for (const value of values) {
    value.form = value.lets ? withLets(value.lets, formOf(value)) : formOf(value);
    if (value.uses < 2) continue;
    value.name = freshName();
    if (value.dominator!.lets?.push(value) === undefined) value.dominator!.lets = [value];
  }
  return values.at(-1)!.form;
}

/** A pinned node with one meaning for its variables. Under different binders of them, a node has several values. */
class Value extends Dominance<Value> {
  uses = 1;
  /** The longest chain of shared values below it. Values of one height do not use each other. */
  height = 0;
  /** The shared values that are bound directly around it. */
  lets: Value[] | undefined = undefined;
  name: string | undefined = undefined;
  form: Term;
  /** The region that it belongs to, and the node's value in a region further out. */
  region: Region | undefined = undefined;
  outer: Value | undefined = undefined;

  constructor(
    readonly term: Term,
    readonly construct: Construct | undefined,
    /** The construct's parts, or else the node's children. A term among them is written as it is. */
    readonly operands: readonly (Value | Term)[],
  ) {
    super();
    this.form = term;
  }
}

function formOf(value: Value): Term {
  const { term, construct, operands } = value;
  const forms = operands.map((operand) => {
    if (operand instanceof Term) return operand;
    value.height = Math.max(value.height, operand.height + (operand.name === undefined ? 0 : 1));
    return operand.name === undefined ? operand.form : symbol(operand.name);
  });
  if (construct) return construct.rebuild(forms);
  const head = term.label.kind === LIST && operands[0] instanceof Value ? operands[0].name : undefined;
  return head === undefined ? make(term.label, forms) : call(head, forms.slice(1));
}

function withLets(values: Value[], body: Term): Term {
  values.sort((a, b) => a.height - b.height);
  while (values.length > 0) {
    const { height } = values.at(-1)!;
    const group = values.splice(values.findLastIndex((value) => value.height < height) + 1);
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

/** How many values a root may have beyond one for each node. */
const MAX_REPEATS = 1_000_000;

/** Finds the values of a root's pinned nodes. */
class Valuation implements Scope {
  /** Each after its operands. */
  readonly values: Value[] = [];
  /** Each node's latest value. */
  private readonly latest = new Memo<Term, Value>();
  /** The region in hand of each open construct, after that of the root. */
  private readonly regions: Region[] = [{ open: true }];
  /** The variables in scope, innermost last, and the innermost of each name. */
  private readonly variables: Variable[] = [];
  private readonly byName: (Variable | undefined)[] = [];
  private readonly boundNames: BoundNames;

  constructor(
    root: Term,
    private readonly syntax: Syntax,
  ) {
    this.boundNames = new BoundNames(root, syntax);
    descend(this.valueOf(root));
  }

  /** Makes a value, which has its own place in the text unless it is given a region. */
  private *valueOf(term: Term, region?: Region): Descent<Value> {
    const construct = this.syntax.constructOf(term);
    const operands: (Value | Term)[] = construct ? construct.parts.map((part) => part.term) : term.childArray();
    for (let i = -1; construct ? (i = construct.next(this)) >= 0 : ++i < operands.length;) {
      const operand = operands[i] as Term;
      const rule = construct?.parts[i].rule;
      if (!operand.pinned || rule === "literal" || (!construct && this.syntax.decidesShape(term, i))) continue;
      if (construct) this.regions.push({ open: true });
      const home = rule ? undefined : this.regionOf(operand);
      const known = this.innermostValue(operand);
      if (known && known.region === home) (operands[i] = known).uses++;
      else operands[i] = yield this.valueOf(operand, home);
      if (construct) this.regions.pop()!.open = false;
    }
    return this.add(new Value(term, construct, operands), region);
  }

  private add(value: Value, region: Region | undefined): Value {
    if (region) {
      value.region = region;
      value.outer = this.innermostValue(value.term);
      this.latest.set(value.term, value);
    }
    if (this.values.push(value) <= this.boundNames.nodes + MAX_REPEATS) return value;
    throw new LivedagError("node-limit", "Its binders would have more than a million shared nodes written again.", {
      hint: "the formats lines and dag keep all sharing",
    });
  }

  private innermostValue(term: Term): Value | undefined {
    let value = this.latest.get(term);
    while (value && !value.region!.open) value = value.outer;
    return value;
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

  /** The region of the innermost variable that is free in `term`. It looks through the shorter of the two lists. */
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
