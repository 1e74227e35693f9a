/** Hashes keep to 30 bits, which JavaScript engines store as small integers, without an allocation. */
const MASK = 0x3fffffff;
const SEED = 0x1505;
const PRIME = 0x01000193;

/** Folds `value` into `hash`. The order of the values counts. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x2c1b3c6d) ^ value, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & MASK;
}

/** A hash of `text`, different for each `seed`. */
export function hashText(seed: number, text: string): number {
  return finish(seed + SEED, text);
}

/** `hashText(seed, String(whole) + rest)` for a whole number from 0 up, without making that string. */
export function hashDigits(seed: number, whole: number, rest: string): number {
  return finish(withDigits(seed + SEED, whole), rest);
}

function withDigits(hash: number, whole: number): number {
  const tens = Math.floor(whole / 10);
  return Math.imul((tens === 0 ? hash : withDigits(hash, tens)) ^ (48 + whole - 10 * tens), PRIME);
}

function finish(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), PRIME);
  return mix(hash, hash >>> 16);
}
