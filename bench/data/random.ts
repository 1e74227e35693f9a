interface Random {
  /** A whole number from 0 up to `bound`, which is left out. */
  below(bound: number): number;
  pick<T>(items: ArrayLike<T>): T;
}

/** A seeded xorshift generator: the same data on every machine. */
export function random(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  const below = (bound: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
  return { below, pick: (items) => items[below(items.length)] };
}
