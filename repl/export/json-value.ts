import { LivedagError, type Term } from "../../src/index";
import { inNotation, isJsonConstant, type Notation } from "../display/notation";
import { decimalText } from "./decimal";

/** The most characters of one value. A small term with much sharing may have more as a tree. */
const LONGEST = 100_000_000;

const isContainer = ({ kind }: Term): boolean => kind === "list" || kind === "record";

/** A term as JSON's own list, record, number, string or constant, or else as its text. A record's head is left out. */
export function jsonValue(root: Term, notation: Notation): string {
  const leaf = (term: Term): string =>
    isJsonConstant(term) ? term.name! : (decimalText(term) ?? JSON.stringify(term.value ?? inNotation(term, notation)));
  if (!isContainer(root)) return leaf(root);
  // Children come before their parents, and one that is shared is written once.
  const texts = new Map<Term, string>();
  for (const pending = [root]; pending.length > 0;) {
    const term = pending.at(-1)!;
    const { length } = pending;
    const { children, fields } = term;
    for (const child of children) if (isContainer(child) && !texts.has(child)) pending.push(child);
    if (pending.length > length) continue;
    const names = fields && [...fields.keys()];
    let text = "";
    children.forEach((child, i) => {
      text += `${i > 0 ? "," : ""}${names ? `${JSON.stringify(names[i])}:` : ""}${texts.get(child) ?? leaf(child)}`;
      if (text.length > LONGEST) throw tooLong();
    });
    texts.set(pending.pop()!, names ? `{${text}}` : `[${text}]`);
  }
  return texts.get(root)!;
}

function tooLong(): LivedagError {
  const hint = "JSON has no sharing; in csv a term keeps it";
  return new LivedagError("text-limit", "As JSON, a value would have more than 100 million characters.", { hint });
}
