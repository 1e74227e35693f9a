/**
 * The one of `names` that `typed` is most likely a slip for: the nearest in spelling, if any is near, and else the
 * first that `typed` is the start of.
 *
 * @example
 * closest("fnid", ["find", "count"]); // "find"
 */
export function closest(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > 100) return undefined;
  const word = typed.toLowerCase();
  let best: string | undefined;
  let longer: string | undefined;
  let most = word.length < 6 ? 1 : 2;
  for (const name of names) {
    if (word.length > 2 && name.startsWith(word)) longer ??= name;
    if (Math.abs(name.length - word.length) > most) continue;
    const edits = distance(word, name.toLowerCase(), most);
    // Two names of one letter are one edit apart, and have nothing in common.
    if (edits <= most && edits < Math.max(word.length, name.length)) [best, most] = [name, edits - 1];
  }
  return best ?? longer;
}

/**
 * The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, or `most + 1` if it takes
 * more than `most`. That is small, so a search among a million keys costs about one look at each.
 */
export function distance(a: string, b: string, most: number): number {
  const from = (i: number, j: number, left: number): number => {
    for (; i < a.length && a[i] === b[j]; i++) j++;
    if (i === a.length || j === b.length) return Math.min(a.length - i + b.length - j, left + 1);
    if (left === 0) return 1;
    const swapped = a[i] === b[j + 1] && a[i + 1] === b[j] ? from(i + 2, j + 2, left - 1) : left;
    return 1 + Math.min(from(i + 1, j + 1, left - 1), from(i + 1, j, left - 1), from(i, j + 1, left - 1), swapped);
  };
  return from(0, 0, most);
}
