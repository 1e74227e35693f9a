import { LIST } from "../../../dag/label";
import { readQuoted } from "../../../dag/text/quoted";
import type { CodeReaderMaker } from "../options";
import { callSyntax } from "../precedence";
import { querySpot, type Syntax } from "../syntax";
import { SLOT_IN_CODE } from "./slots";

/** A comment or a string, in which a slot is plain text. The name of a module is the exception, as in `from '$M'`. */
const PLAIN_TEXT = /\/\/.*|\/\*[^]*?\*\/|(\b(?:from|import)\s*)?(['"])(?:\\.|(?!\2).)*\2/g;
const SLOTS = new RegExp(String.raw`(?<![\w$])${SLOT_IN_CODE}(?![\w$])`, "g");

/**
 * Reads code without a parser, as a list of its slots in written order. That is enough to outline a query, and must
 * never be run.
 */
export const sketchCode: CodeReaderMaker = (text) => ({
  read(at) {
    const [code] = readQuoted(querySpot(text, text.indexOf('"', at)));
    const bare = code.replace(PLAIN_TEXT, (whole, module) => (module ? whole : " "));
    const names = Array.from(bare.matchAll(SLOTS), ({ groups }) => groups!.one ?? groups!.run ?? "_");
    const slots = names.filter((name) => !name.startsWith("_")).map((name): Syntax => ({ type: "slot", at, name }));
    return { ...callSyntax("", slots, at), kind: LIST };
  },
});
