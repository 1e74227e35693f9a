import { RECORD } from "../dag/label";
import type { Term } from "../dag/term";
import type { IndexKey } from "../query/match/index-key";

// A node's fingerprint is a few bits of each head in its top three levels, as far as first and second children go. The
// fingerprints of a table lie in one small array, so a search passes over most wrong nodes without fetching them.

/** For each level, how many bits of a head it keeps, and where its first field starts. */
const BITS = [8, 6, 3];
const SHIFTS = [0, 8, 20];

/** The fields for the first child and its children. Those for the second child lie 6 bits higher. */
const FIRST_CHILD = (63 << 8) | (63 << 20);

/** What a node's fingerprint must have: `bits`, under `mask`; and under `twins`, the same for its first two children. */
export interface FingerprintFilter {
  readonly mask: number;
  readonly bits: number;
  readonly twins: number;
}

/** Puts those `ids` into `found` whose fingerprints pass the filter. */
export function pick(
  ids: readonly number[],
  fingerprints: Int32Array,
  { mask, bits, twins }: FingerprintFilter,
  found: number[],
): void {
  for (let i = 0; i < ids.length; i++) {
    const fingerprint = fingerprints[ids[i]];
    if ((fingerprint & mask) === bits && ((fingerprint ^ (fingerprint >> 6)) & twins) === 0) found.push(ids[i]);
  }
}

/** The fingerprint of a term, from its children's, which stand in `fingerprints` by id. */
export function fingerprintOf(term: Term, fingerprints: Int32Array): number {
  const { label } = term;
  // No filter asks about the children of a record, which need not have ids.
  if (label.kind === RECORD) return label.headHash & 255;
  const { first, second } = term;
  const left = first === undefined ? 0 : fingerprints[first.id];
  const right = second === undefined ? 0 : fingerprints[second.id];
  const children = (left & 63) | ((right & 63) << 6);
  const grandchildren =
    ((left >> 8) & 7) | (((left >> 14) & 7) << 3) | (((right >> 8) & 7) << 6) | (((right >> 14) & 7) << 9);
  return (label.headHash & 255) | (children << 8) | (grandchildren << 20);
}

/** The filter of the part of a pattern that the first `depth` route steps of `route` lead to. */
export function filterAt(route: IndexKey["route"], depth: number, indexKeys: readonly IndexKey[]): FingerprintFilter {
  let mask = 0;
  let bits = 0;
  let twins = 0;
  for (const other of indexKeys) {
    const level = other.route.length - depth;
    // The index keys below one route step have that very object in their routes.
    if (level < 0 || level >= BITS.length || other.route[depth - 1] !== route[depth - 1]) continue;
    if (level === 0 && other.twins) twins = FIRST_CHILD;
    const below = other.route.slice(depth);
    if (below.some(({ shape, step }) => shape.label.kind === RECORD || (step !== 0 && step !== 1))) continue;
    const shift = SHIFTS[level] + BITS[level] * below.reduce((field, { step }) => 2 * field + (step as number), 0);
    const field = (1 << BITS[level]) - 1;
    mask |= field << shift;
    bits |= (other.label.headHash & field) << shift;
  }
  return { mask, bits, twins };
}
