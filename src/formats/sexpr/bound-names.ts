import { Memo } from "../../dag/fold";
import { CALL, SYMBOL } from "../../dag/label";
import { incomingEdges } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { descend, type Descent } from "../descent";
import type { Construct, Scope } from "./construct";
import { bindsHeads } from "./dialect";
import { type FreeNames, only, union, without } from "./free-names";
import type { Grammar } from "./grammar";

/**
 * The names that the binders of a root declare, and which of them occur free in each subterm. Only pinned binders are
 * considered, since no other has a shared node below it.
 */
export class BoundNames implements Scope {
  /** How many pinned nodes there are. */
  readonly nodes: number;
  /** A number for each of the names. */
  readonly numbers = new Map<string, number>();
  /** `null` stands for no names. */
  private readonly known = new Memo<Term, NonNullable<FreeNames> | null>();
  /** The names that have occurred free since the innermost node or variable began. */
  private free: FreeNames;
  /** For each variable in scope, its number, and what `free` was before it. */
  private readonly open: { name: number | undefined; before: FreeNames }[] = [];

  constructor(
    root: Term,
    private readonly grammar: Grammar,
  ) {
    const nodes = incomingEdges(root);
    this.nodes = nodes.size;
    for (const node of nodes.keys()) {
      for (const name of grammar.constructOf(node)?.variables ?? []) {
        if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size);
      }
    }
  }

  freeIn(term: Term): FreeNames {
    const known = this.known.get(term);
    return known === undefined ? descend(this.walk(term)) : (known ?? undefined);
  }

  private *walk(term: Term): Descent<FreeNames> {
    const { label } = term;
    const before = this.free;
    const construct = this.grammar.constructOf(term);
    const occurs = label.kind === SYMBOL || (label.kind === CALL && !construct && bindsHeads(this.grammar.dialect));
    this.free = occurs && this.numbers.has(label.name) ? only(this.numbers.get(label.name)!) : undefined;
    for (let i = -1; construct ? (i = construct.next(this)) >= 0 : ++i < term.arity;) {
      const operand = construct ? construct.parts[i].term : term.child(i);
      const known = this.known.get(operand);
      const inside = known === undefined ? yield this.walk(operand) : known;
      this.free = union(this.free, inside ?? undefined);
    }
    const names = this.free;
    if (term.arity > 0) this.known.set(term, names ?? null);
    this.free = before;
    return names;
  }

  enter({ variables }: Construct, index: number): void {
    this.open.push({ name: this.numbers.get(variables[index]), before: this.free });
    this.free = undefined;
  }

  leave(): void {
    const { name, before } = this.open.pop()!;
    this.free = union(before, name === undefined ? this.free : without(this.free, name));
  }
}
