import { quote } from "../../dag/error";
import { CALL, LIST, NUMBER, STRING, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { cannotHold, type Output, type Writer } from "../output";

/** Writes the roots, each put through `convert`, one to a line: as JSON Lines, or as the elements of an array. */
export function jsonWriter(byLine: boolean, convert = (term: Term): Term => term): Writer {
  return {
    start: byLine ? "" : "[",
    end: byLine ? "" : "\n]\n",
    root(output, _, term, index) {
      if (!byLine) output.write(index === 0 ? "\n" : ",\n");
      writeJson(output, convert(term));
      if (byLine) output.write("\n");
    },
  };
}

/** Writes a term that is made of JSON's values only. */
export function writeJson(output: Output, root: Term): void {
  output.unfold(root, (term) => {
    const { label, arity } = term;
    const { kind, name } = label;
    if (kind === STRING) return quote(name);
    if (kind === NUMBER) return jsonNumber(name);
    if (kind === SYMBOL && (name === "true" || name === "false" || name === "null")) return name;
    if (kind === SYMBOL || kind === CALL) {
      throw cannotHold(`a ${term.kind}`, term, "the format mathjson holds formulas, and lines holds every term");
    }
    if (name !== "")
      throw cannotHold("a record with a head", term, "the format estree writes a head as the field type");
    const pieces: (string | Term)[] = [kind === LIST ? "[" : "{"];
    for (let position = 0; position < arity; position++) {
      const index = label.indexAt(position);
      if (position > 0) pieces.push(",");
      if (kind !== LIST) pieces.push(quote(label.fields[index]) + ":");
      pieces.push(term.child(index));
    }
    pieces.push(kind === LIST ? "]" : "}");
    return pieces;
  });
}

/** JSON wants a digit on each side of a point, and no zero in front. */
function jsonNumber(text: string): string {
  return text
    .replace(/^(-?)0*(?=\d)/, "$1")
    .replace(/(?<!\d)\./, "0.")
    .replace(/\.(?!\d)/, "");
}
