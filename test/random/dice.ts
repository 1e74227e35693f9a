import fc from "fast-check";

/**
 * The choices of a generator. A roll of 0 makes the simplest choice, and so does running out of rolls.
 * So when fast-check shrinks the rolls, what was generated from them shrinks too.
 */
export class Dice {
  constructor(private readonly roll: () => number) {}

  static of(rolls: readonly number[]): Dice {
    let next = 0;
    return new Dice(() => rolls[next++] ?? 0);
  }

  /** Dice that never run out. */
  static seeded(seed: number): Dice {
    return new Dice(() => {
      seed = (seed + 0x9e3779b9) | 0;
      const mixed = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
      return Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8;
    });
  }

  below(count: number): number {
    return this.roll() % count;
  }

  oneIn(count: number): boolean {
    return this.below(count) === count - 1;
  }

  pick<T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  /** The result of one of the makers. One that is false is left out. */
  any<T>(...makers: ((() => T) | false)[]): T {
    return this.pick(...makers.filter((maker) => maker !== false))();
  }

  /** Some text, one time in `count`. */
  maybe(count: number, make: () => string): string {
    return this.oneIn(count) ? make() : "";
  }

  some<T>(least: number, most: number, make: (i: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}

/** Arrays of exactly `length` numbers below `limit`. Unlike those of `fc.array`, they shrink to shorter ones. */
export class FullArray extends fc.Arbitrary<number[]> {
  constructor(
    private readonly length: number,
    private readonly limit: number,
    /** Whether 0 is simpler than other numbers. */
    private readonly towardZero: boolean,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<number[]> {
    return new fc.Value(
      Array.from({ length: this.length }, () => random.nextInt(0, this.limit - 1)),
      undefined,
    );
  }

  canShrinkWithoutContext(value: unknown): value is number[] {
    return Array.isArray(value);
  }

  shrink(numbers: number[]): fc.Stream<fc.Value<number[]>> {
    return fc.stream(this.simpler(numbers)).map((each) => new fc.Value(each, undefined));
  }

  private *simpler(numbers: number[]): IterableIterator<number[]> {
    for (let size = numbers.length; size > 0; size >>= 1) {
      for (let at = numbers.length - size; at >= 0; at -= size) yield numbers.toSpliced(at, size);
    }
    for (const [at, number] of numbers.entries()) if (this.towardZero && number > 0) yield numbers.with(at, 0);
  }
}

/** What `make` generates from rolls that fast-check can shrink. */
export const generated = <T>(make: (dice: Dice) => T): fc.Arbitrary<T> =>
  new FullArray(400, 5040 * 11 * 13, true).map((rolls) => make(Dice.of(rolls)));
