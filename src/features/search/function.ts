import { LIST } from "../../dag/label";
import type { MatchState } from "../../query/match/state";
import { afterDots, type Syntax } from "../../query/syntax/syntax";
import { textArgument } from "../../query/values/functions/builtin";
import { expressionOf } from "../../query/values/guard";
import { type Arguments, type Builtin, condition } from "../../query/values/scope";
import type { IndexMaker } from "../../table/node-index";
import { FoldedText } from "./folded-text";
import { withLastResult } from "./last-result";
import { prefixHash, prefixHashes } from "./prefix-hashes";
import { joinLines, searchedIn, searchedInAll, textOf, textOfElements } from "./texts";
import { typedWords } from "./typed-words";
import { WordIndex } from "./word-index";

const folded = withLastResult((text) => new FoldedText(text));

function writtenElements(syntax: Syntax): readonly Syntax[] | undefined {
  return syntax.type === "branch" && syntax.kind === LIST ? syntax.children : undefined;
}

/** A written list is read element by element, since as a whole it would have no value if one of them had none. */
function searchedText(args: Arguments): (state: MatchState) => string {
  const elements = writtenElements(args.syntax[0]);
  if (!elements) {
    const value = textArgument(args, 0, true);
    return (state) => searchedIn(value(state));
  }
  const texts = elements.map((element) => {
    const spread = afterDots(element);
    const { value } = expressionOf(spread ?? element, args.scope);
    const read = spread ? textOfElements : textOf;
    return (state: MatchState) => read(value(state));
  });
  return (state) => texts.reduce((lines, text) => joinLines(lines, text(state)), "");
}

const BY_WORDS: IndexMaker = {
  name: "words",
  subjectsOf: (argument) => writtenElements(argument)?.map((element) => afterDots(element) ?? element) ?? [argument],
  hashesFor: (operand) => typedWords(textOf(operand) ?? "").prefixes.map(prefixHash),
  hashesOf: (subjects) => prefixHashes(searchedInAll(subjects)),
  create: (nodes, trails) => new WordIndex(nodes, trails),
};

export const SEARCH: Builtin = {
  usage: "search(?text, words)",
  index: BY_WORDS,
  compile(args) {
    const [textIn, wordsIn] = [searchedText(args), textArgument(args, 1)];
    return condition((state) => {
      const words = textOf(wordsIn(state));
      if (words === undefined) return false;
      const { pieces } = typedWords(words);
      if (pieces.length === 0) return true;
      const text = folded(textIn(state));
      for (let i = 0; i < pieces.length; i++) if (!text.has(pieces[i])) return false;
      return true;
    });
  },
};
