import { Buckets } from "../../../dag/buckets";
import { mix } from "../../../dag/hash";
import type { Label } from "../../../dag/label";

/** What an e-node has, its children aside. */
export interface Operator {
  readonly id: number;
  readonly label: Label;
  readonly arity: number;
}

/** Numbers operators from 0. Each e-graph extends the alphabet of its rules, so that those are compiled only once. */
export class Alphabet {
  /** By id. */
  readonly operators: Operator[];
  private readonly own = new Buckets<Operator>();

  /** `base` must not grow any more. */
  constructor(private readonly base?: Alphabet) {
    this.operators = base ? base.operators.slice() : [];
  }

  find(label: Label, arity: number): Operator | undefined {
    return (
      this.base?.find(label, arity) ??
      this.own.find(mix(label.hash, arity), (each) => each.arity === arity && each.label.equals(label))
    );
  }

  add(label: Label, arity: number): Operator {
    const known = this.find(label, arity);
    if (known) return known;
    const operator = { id: this.operators.length, label, arity };
    this.operators.push(operator);
    return this.own.add(mix(label.hash, arity), operator);
  }
}
