import { FoldedText } from "./folded-text";
import { withLastResult } from "./last-result";

/** More keys than this hardly narrow a search any further. */
const MAX_KEYS = 8;

/** The second argument of `search`, taken apart. */
interface TypedWords {
  /** Folded. Each must stand at the start of a word. */
  readonly pieces: readonly string[];
  /** A text that has all the pieces has a key that starts with each of these. The longest come first. */
  readonly prefixes: readonly string[];
}

export const typedWords = withLastResult((typed): TypedWords => {
  const folded = new FoldedText(typed, false);
  const prefixes = new Set<string>();
  let covered = 0;
  folded.eachKey((key, end) => {
    // After `崩溃`, the key `溃` says nothing new.
    if (end > covered) prefixes.add(key);
    covered = end;
  });
  return {
    pieces: [...new Set(folded.text.match(/\S+/g))],
    prefixes: [...prefixes].sort((a, b) => b.length - a.length).slice(0, MAX_KEYS),
  };
});
