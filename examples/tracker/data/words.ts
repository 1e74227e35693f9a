/** A search goes by this many letters of a word, at most. */
const LONGEST = 12;

/** The different words of a text, in lower case and without accents. */
export function wordsOf(text: string): string[] {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...new Set(words.map((word) => [...word].slice(0, LONGEST).join("")))];
}

/** All that can be typed to find a text, sorted: for "Fix it", that is f, fi, fix, i and it. */
export function prefixesOf(text: string): string[] {
  const prefixes = new Set<string>();
  for (const word of wordsOf(text)) {
    let prefix = "";
    for (const letter of word) prefixes.add((prefix += letter));
  }
  return [...prefixes].sort();
}
