/** Hashes keep to 30 bits, which JavaScript engines store as small integers, without an allocation. */
const MASK = 0x3fffffff;

/** Folds `value` into `hash`. The order of the values counts. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x2c1b3c6d) ^ value, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & MASK;
}

/** A hash of `text`, different for each `seed`. */
export function hashText(seed: number, text: string): number {
  let hash = seed + 0x1505;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return mix(hash, hash >>> 16);
}
