import { call, list } from "../../../../dag/build";
import type { LivedagError } from "../../../../dag/error";
import type { Term } from "../../../../dag/term";
import type { LatexToken } from "../lexer/token";
import { isStatement } from "../marks";
import type { LatexParser } from "./parser";

/**
 * The term for several formulas in a row, which is a list. In `x = 1, 2` and in `a, b > 0`, the list is one side of
 * the relation. `starts` has the first token of each, and `commas` tells that no mere space or line break parts them.
 */
export function enumeration(parser: LatexParser, items: Term[], starts: LatexToken[], commas: boolean): Term {
  const unclear = (index: number): LivedagError =>
    parser.fault("It is not clear how this goes with what stands before it.", "add brackets", starts[index]);
  const count = items.filter(isStatement).length;
  if (count === 0) return list(items);
  const doubtful = commas ? items.findIndex((item, i) => i > 0 && reachesOver(items[i - 1], item)) : -1;
  if (doubtful >= 0) throw unclear(doubtful);
  if (count === items.length) return list(items);
  const index = items.findIndex(isStatement);
  const { head, arity, first, second } = items[index];
  if (count > 1 || !commas || arity !== 2 || /^(?:and|or|pmod|implies|iff)$/.test(head!)) {
    const plain = items.findIndex((item) => !isStatement(item));
    throw unclear(Math.max(1, plain));
  }
  const side = (terms: Term[]): Term => (terms.length > 1 ? list(terms) : terms[0]);
  return call(head!, [side([...items.slice(0, index), first!]), side([second!, ...items.slice(index + 1)])]);
}

/** Whether a relation may reach over the comma, as in `a = 1, b = 2 \implies c = 3` and in `0 \le x, y \le 1`. */
function reachesOver(before: Term, after: Term): boolean {
  if (before.head === "implies" || after.head === "implies" || after.head === "iff") return true;
  if (![before, after].every(({ head }) => head === "<" || head === "<=")) return false;
  return before.first!.name === undefined && before.second!.name !== undefined && after.first!.name !== undefined;
}
