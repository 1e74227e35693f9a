import { foldText } from "../../src/query/values/folding";
import { textOf, type Value } from "./order";

const APOSTROPHES = /['’ʼ]/g;
const joins = (character: string) =>
  /[\p{L}\p{N}\p{M}]/u.test(character) && !/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ʼ]/u.test(character);

/** What is left of a text from each start of a word on. */
function tailsOf(text: string): string[] {
  const characters = [...foldText(text)];
  return characters.flatMap((character, i) =>
    i > 0 && joins(characters[i - 1]) && joins(character) ? [] : characters.slice(i).join("").replace(APOSTROPHES, ""),
  );
}

const searchable = (value: Value) => (value?.kind === "symbol" && value.name === "null" ? undefined : textOf(value));

/** Whether each piece of `words` starts a word in one of the values. */
export function finds(values: Value[], words: Value): boolean {
  if (searchable(words) === undefined) return false;
  const tails = values.flatMap((value) => tailsOf(searchable(value) ?? ""));
  const pieces = foldText(searchable(words)).replace(APOSTROPHES, "").match(/\S+/g) ?? [];
  return pieces.every((piece) => tails.some((tail) => tail.startsWith(piece)));
}
