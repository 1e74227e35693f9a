import { list } from "../../../dag/build";
import { LivedagError } from "../../../dag/error";
import { normalName } from "../../../dag/label";
import { partAt } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { Rational } from "../../../dag/value/rational";
import { asList, asNumber, asTerm, asText, type Value } from "../../../dag/value/value";
import type { MatchState } from "../../match/state";
import type { Builtin } from "../scope";
import { BYTES_A_LEAF, reserve } from "../template";

/** A browser cannot tell how full its heap is, so there only this keeps a range from filling it. */
const MAX_RANGE = 5_000_000;
const ONE = new Rational(1);

function partOf(whole: Value, key: Value): Value {
  const [term, name, index] = [asTerm(whole), asText(key), asNumber(key)];
  if (name !== undefined) return term && partAt(term, [normalName(name)]);
  return index?.isInteger && asList(term) ? partAt(term!, [index.truncated()]) : undefined;
}

function range(from: Rational, to: Rational, state: MatchState): Term {
  const length = Math.max(0, to.ceil().minus(from.ceil()).truncated());
  if (length > MAX_RANGE) {
    throw new LivedagError("length-limit", "This range passes the limit of 5 million numbers.", {
      hint: "to test a number, compare it, as in ?n >= 0 and ?n < 10",
    });
  }
  reserve(length, state, BYTES_A_LEAF);
  const terms: Term[] = [];
  for (let next = from.ceil(); terms.length < length; next = next.plus(ONE)) {
    state.meter.tick(1);
    terms.push(next.toTerm());
  }
  return list(terms);
}

/** The functions that read a part of a list or a record, and that make a list. */
export const LIST_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "get(?x, key)",
    compile(args) {
      const [wholeIn, keyIn] = [args.value(0), args.value(1)];
      return { type: "any", value: (state) => partOf(wholeIn(state), keyIn(state)) };
    },
  },
  {
    usage: "range(from, to)",
    need: "costly",
    compile(args) {
      const [fromIn, toIn] = [args.number(0), args.number(1)];
      return {
        type: "compound",
        value: (state) => {
          const [from, to] = [fromIn(state), toIn(state)];
          return from && to && range(from, to, state);
        },
      };
    },
  },
];
