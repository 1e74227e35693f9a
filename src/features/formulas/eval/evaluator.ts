import { fold } from "../../../dag/fold";
import { CALL, type Label, NUMBER, recordLabel, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { StepBudget } from "../../../query/values/step-budget";
import { TermCache } from "../../../query/values/term-cache";
import { CONSTANTS, operationOf } from "./operations";

/** What a label means to `eval`. Looking up a name or reading a number takes longer than the arithmetic does. */
class Meaning {
  /** The value of a number or of a constant such as `pi`, and else NaN. */
  readonly value: number;
  readonly unary: (x: number) => number;
  readonly binary: (x: number, y: number) => number;
  readonly folds: boolean;
  /** For a symbol: the label of the last record that it was sought in, and its index there, or -1. */
  soughtIn: Label | undefined = undefined;
  index = -1;

  constructor(readonly label: Label) {
    const { kind, name } = label;
    const operation = kind === CALL ? operationOf(name) : undefined;
    this.value = kind === NUMBER ? Number(name) : kind === SYMBOL ? (CONSTANTS.get(name) ?? NaN) : NaN;
    this.unary = operation?.unary ?? noValue;
    this.binary = operation?.binary ?? noValue;
    this.folds = operation?.folds ?? false;
  }
}

const noValue = (): number => NaN;

/** The meanings of the labels that were met last, by their hashes. */
const meanings = new Array<Meaning | undefined>(1 << 10).fill(undefined);

function meaningOf(label: Label): Meaning {
  const slot = label.hash & (meanings.length - 1);
  const known = meanings[slot];
  if (known?.label === label) return known;
  const meaning = new Meaning(label);
  // The table must not keep a long string alive.
  return label.spelling.length > 64 ? meaning : (meanings[slot] = meaning);
}

/** A tree up to this size is computed by plain recursion, which is quicker than caching the values of its parts. */
const SMALL = 1024;

const isSmall = ({ weight }: Term): boolean => weight > 0 && weight <= SMALL;

/**
 * The values of large terms, by evaluator. Without them, `eval` at every node of a deep term would take quadratic time.
 */
const values = new TermCache<number>();

/** Computes terms in doubles, for given values of some symbols. NaN is no value. */
export class Evaluator {
  static readonly NOTHING_GIVEN = new Evaluator(recordLabel("", []), []);

  /**
   * For a record such as `{x: 0.5}`. A field's value may be a formula, such as `1 / 3` or `pi`, but cannot use the
   * other fields.
   */
  static for(given: Term, budget: StepBudget): Evaluator {
    const values = new Array<number>(given.arity);
    for (let i = 0; i < values.length; i++) {
      const value = given.child(i);
      // Numbers that differ from row to row would only crowd the formula's own out of the table of meanings.
      values[i] =
        value.label.kind === NUMBER ? Number(value.label.name) : Evaluator.NOTHING_GIVEN.valueOf(value, budget);
    }
    return new Evaluator(given.label, values);
  }

  /** `names` is the label of the given record, and `given` has the value of each of its fields. */
  private constructor(
    private readonly names: Label,
    private readonly given: readonly number[],
  ) {}

  valueOf(root: Term, budget: StepBudget): number {
    if (isSmall(root)) {
      budget.spend(root.weight);
      return this.small(root);
    }
    const combine = (term: Term, operands: number[]): number => {
      budget.spend(1);
      return values.set(this, term, operands.length === 0 ? this.small(term) : apply(meaningOf(term.label), operands));
    };
    return fold(root, combine, (term) => (isSmall(term) ? this.valueOf(term, budget) : values.get(this, term)));
  }

  private small({ label, first, second, all }: Term): number {
    const meaning = meaningOf(label);
    if (first === undefined) return label.kind === SYMBOL ? this.symbol(meaning) : meaning.value;
    if (second === undefined) return meaning.unary(this.small(first));
    if (all === undefined) return meaning.binary(this.small(first), this.small(second));
    return apply(
      meaning,
      all.map((operand) => this.small(operand)),
    );
  }

  private symbol(meaning: Meaning): number {
    if (meaning.soughtIn !== this.names) {
      meaning.soughtIn = this.names;
      meaning.index = this.names.indexOf(meaning.label.name);
    }
    return meaning.index < 0 ? meaning.value : this.given[meaning.index];
  }
}

function apply({ unary, binary, folds }: Meaning, operands: readonly number[]): number {
  if (operands.length === 1) return unary(operands[0]);
  return operands.length === 2 || folds ? operands.reduce((x, y) => binary(x, y)) : NaN;
}
