// Titles to search in, and what a user types to find one.
import { random } from "./random";

const TITLES = 100_000;
const VOCABULARY = 30_000;
const SEARCHES = 20;

const { below, pick } = random(21);
const syllable = (): string => pick("bcdfghklmnprstvwz") + pick("aeiou") + pick(["", "", "n", "r", "s", "t"]);
const words = Array.from({ length: VOCABULARY }, () => Array.from({ length: 2 + below(3) }, syllable).join(""));
/** As in real text, a word's frequency falls with its rank. */
const word = (): string => words[Math.floor(VOCABULARY ** (below(1e6) / 1e6)) - 1];

/** Three to eight words of plain letters, which both sides split alike. */
export const titles: readonly string[] = Array.from({ length: TITLES }, () =>
  Array.from({ length: 3 + below(6) }, word)
    .join(" ")
    .replace(/^./, (letter) => letter.toUpperCase()),
);

/** Searches that each find a title, by prefixes of its first words with these lengths. */
export function typed(lengths: readonly number[]): string[] {
  return Array.from({ length: SEARCHES }, () => {
    const found = pick(titles).toLowerCase().split(" ");
    return lengths.map((length, i) => found[i].slice(0, length)).join(" ");
  });
}
