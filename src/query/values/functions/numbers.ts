import { Rational } from "../../../dag/value/rational";
import { asNumber, compareValues } from "../../../dag/value/value";
import type { Builtin } from "../scope";

const [HALF, TEN] = [new Rational(1, 2), new Rational(10)];

function ofNumber(name: string, compute: (number: Rational) => Rational): Builtin {
  return {
    usage: `${name}(?n)`,
    compile(args) {
      const numberIn = args.number(0);
      return {
        type: "number",
        value: (state) => {
          const number = numberIn(state);
          return number && compute(number);
        },
      };
    },
  };
}

/** To the nearest integer, and halves away from zero. */
function rounded(number: Rational): Rational {
  return number.sign < 0 ? rounded(number.negated()).negated() : number.plus(HALF).floor();
}

/** `min` or `max`, by a guard's `<`. With one argument they are aggregates. */
function extreme(name: string, sign: number): Builtin {
  return {
    usage: `${name}(a, b, …)`,
    arity: [2, Infinity],
    compile(args) {
      const [first, ...others] = args.syntax.map((_, i) => args.expression(i));
      return {
        type: [first, ...others].some(({ type }) => type === "number") ? "number" : "any",
        value: (state) => {
          let best = first.value(state);
          for (const other of others) {
            const value = other.value(state);
            const difference = compareValues(value, best);
            if (Number.isNaN(difference)) return undefined;
            if (difference * sign > 0) best = value;
          }
          return asNumber(best) ?? best;
        },
      };
    },
  };
}

/** The functions of numbers. All are exact. */
export const NUMBER_FUNCTIONS: readonly Builtin[] = [
  ofNumber("abs", (number) => (number.sign < 0 ? number.negated() : number)),
  ofNumber("floor", (number) => number.floor()),
  ofNumber("ceil", (number) => number.ceil()),
  {
    usage: "round(?n), or round(?n, digits)",
    arity: [1, 2],
    need: "costly",
    compile(args) {
      if (args.syntax.length === 1) return ofNumber("round", rounded).compile(args);
      const [numberIn, digitsIn] = [args.number(0), args.number(1)];
      return {
        type: "number",
        value: (state) => {
          const [number, digits] = [numberIn(state), digitsIn(state)];
          const scale = number && digits && TEN.power(digits);
          return scale && rounded(number.times(scale)).over(scale);
        },
      };
    },
  },
  extreme("min", -1),
  extreme("max", 1),
];
