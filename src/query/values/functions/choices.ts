import { type Builtin, condition, type Expression, type Type } from "../scope";
import { isSymbol } from "../../../dag/value/value";

/** The type of a value that is one of `options`. */
function commonType([first, ...others]: readonly Expression[]): Type {
  return others.every(({ type }) => type === first.type) ? first.type : "any";
}

/** The functions that cope with a missing value. Each computes only the arguments that it needs. */
export const CHOICE_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "bound(?x)",
    compile(args) {
      const value = args.value(0);
      return condition((state) => value(state) !== undefined);
    },
  },
  {
    usage: "coalesce(?x, fallback, …)",
    arity: [1, Infinity],
    compile(args) {
      const options = args.syntax.map((_, i) => args.expression(i));
      return {
        type: commonType(options),
        value: (state) => {
          for (const option of options) {
            const value = option.value(state);
            if (value !== undefined && !isSymbol(value, "null")) return value;
          }
          return undefined;
        },
      };
    },
  },
  {
    usage: "if(test, a, b)",
    compile(args) {
      const [test, yes, no] = [args.condition(0), args.expression(1), args.expression(2)];
      return { type: commonType([yes, no]), value: (state) => (test(state) ? yes : no).value(state) };
    },
  },
];
