import { symbol } from "../../../dag/build";
import { congruent } from "../../../dag/equality";
import { CALL, RECORD, STRING, SYMBOL } from "../../../dag/label";
import { sizeOf } from "../../../dag/sharing";
import { Term } from "../../../dag/term";
import type { Laws } from "../../match/laws";
import { Rational } from "../../../dag/value/rational";
import { type Arguments, type Builtin, condition, type Expression, type Need, type Type } from "../scope";
import { plainSpelling } from "../../../dag/value/spelling";
import { asNumber, asTerm, type Value } from "../../../dag/value/value";
import { ofTerm } from "./builtin";

function kindTest(name: string, test: (value: Value) => boolean): Builtin {
  return {
    usage: `${name}(?x)`,
    compile(args) {
      const value = args.value(0);
      return condition((state) => test(value(state)));
    },
  };
}

function mapped(args: Arguments, type: Type, of: (term: Term) => Value): Expression {
  const value = args.value(0);
  return {
    type,
    value: (state) => {
      const term = asTerm(value(state));
      return term && of(term);
    },
  };
}

function measure(name: string, type: Type, of: (term: Term) => Value, need?: Need): Builtin {
  return { usage: `${name}(?x)`, need, compile: (args) => mapped(args, type, of) };
}

function canonicalUnder({ theory }: Laws): (term: Term) => Term {
  return theory ? (term) => plainSpelling(theory.canonical(term)) : plainSpelling;
}

const hasKind = (kind: number) => (value: Value) => value instanceof Term && value.label.kind === kind;

/** The functions that test, measure and build terms of any kind. */
export const TERM_FUNCTIONS: readonly Builtin[] = [
  kindTest("number", (value) => asNumber(value) !== undefined),
  kindTest("integer", (value) => asNumber(value)?.isInteger ?? false),
  kindTest("symbol", hasKind(SYMBOL)),
  kindTest("string", hasKind(STRING)),
  measure("size", "number", (term) => new Rational(sizeOf(term)), "costly"),
  measure("depth", "number", (term) => new Rational(term.depth), "costly"),
  measure("arity", "number", (term) => new Rational(term.arity), "costly"),
  measure("head", "symbol", ({ label }) =>
    label.kind === CALL || label.kind === RECORD ? symbol(label.name) : undefined,
  ),
  {
    usage: "congruent(?x, ?y)",
    need: "costly",
    compile(args) {
      const value = args.value(1);
      return ofTerm(args, (term, state) => {
        const other = asTerm(value(state));
        return other !== undefined && congruent(term, other);
      });
    },
  },
  {
    usage: "canonical(?x)",
    need: "costly",
    compile: (args) => mapped(args, "any", canonicalUnder(args.scope.laws)),
  },
  {
    usage: "term(template)",
    quotes: true,
    need: "costly",
    compile: (args) => ({ type: "any", value: args.template(0, true) }),
  },
];
