import { list, string } from "../../../dag/build";
import { LivedagError } from "../../../dag/error";
import { print } from "../../../dag/text/printer";
import { Rational } from "../../../dag/value/rational";
import { type Arguments, type Builtin, condition, type Expression, fault, NOUNS } from "../scope";
import { asList, asTerm, asText, type Value } from "../../../dag/value/value";
import { hasElement } from "../value-set";

/** The most UTF-16 units in a computed string. A view that doubles one would otherwise fill the heap. */
const MAX_LENGTH = 10_000_000;
const SURROGATE = /[\ud800-\udfff]/;

/** The first argument of the function `name`, which must not be sure to be of a kind that it cannot take. */
function subject(args: Arguments, name: string, takesList: boolean): Expression["value"] {
  const { type, value } = args.expression(0);
  if (type !== "number" && (type !== "compound" || takesList)) return value;
  const reason = `This is ${NOUNS[type]}, and ${name} takes a string${takesList ? ", a symbol or a list" : " or a symbol"}.`;
  throw fault(args.scope, args.syntax[0], "bad-guard", reason, "concat(…) gives the text of any value");
}

function recased(name: string, change: (text: string) => string): Builtin {
  return {
    usage: `${name}(?s)`,
    compile(args) {
      const value = subject(args, name, false);
      return {
        type: "string",
        value: (state) => {
          const text = asText(value(state));
          return text === undefined ? undefined : string(change(text));
        },
      };
    },
  };
}

function lengthOf(value: Value): number | undefined {
  const text = asText(value);
  if (text === undefined) return asList(value)?.arity;
  return SURROGATE.test(text) ? [...text].length : text.length;
}

function sliceOf(value: Value, from: number, to: number): Value {
  const text = asText(value);
  if (text !== undefined)
    return string(SURROGATE.test(text) ? [...text].slice(from, to).join("") : text.slice(from, to));
  const terms = asList(value);
  return terms && list((terms.all ?? terms.childArray()).slice(from, to));
}

function joined(values: readonly Value[]): Value {
  if (values.includes(undefined)) return undefined;
  let text = "";
  for (const value of values) {
    text += asText(value) ?? print(asTerm(value)!, MAX_LENGTH + 2);
    if (text.length > MAX_LENGTH) {
      throw new LivedagError("length-limit", "A computed string passes the limit of 10 million characters.", {
        hint: "slice takes a part of a string",
      });
    }
  }
  return string(text);
}

/** The functions of strings and symbols, which go by code points; and some, of lists too. */
export const TEXT_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "length(?s)",
    compile(args) {
      const value = subject(args, "length", true);
      return {
        type: "number",
        value: (state) => {
          const length = lengthOf(value(state));
          return length === undefined ? undefined : new Rational(length);
        },
      };
    },
  },
  {
    usage: "slice(?s, from), or slice(?s, from, to)",
    arity: [2, 3],
    compile(args) {
      const value = subject(args, "slice", true);
      const [fromIn, toIn] = [args.number(1), args.syntax.length > 2 ? args.number(2) : undefined];
      return {
        type: "any",
        value: (state) => {
          const [from, to] = [fromIn(state)?.truncated(), toIn ? toIn(state)?.truncated() : Infinity];
          return from === undefined || to === undefined ? undefined : sliceOf(value(state), from, to);
        },
      };
    },
  },
  {
    usage: "includes(?s, part)",
    compile(args) {
      const [wholeIn, partIn] = [subject(args, "includes", true), args.value(1)];
      return condition((state) => {
        const [whole, part] = [wholeIn(state), partIn(state)];
        const [text, piece] = [asText(whole), asText(part)];
        return text === undefined ? hasElement(whole, part) : piece !== undefined && text.includes(piece);
      });
    },
  },
  recased("lower", (text) => text.toLowerCase()),
  recased("upper", (text) => text.toUpperCase()),
  {
    usage: "concat(a, b, …)",
    arity: [1, Infinity],
    need: "costly",
    compile(args) {
      const parts = args.syntax.map((_, i) => args.value(i));
      return { type: "string", value: (state) => joined(parts.map((part) => part(state))) };
    },
  },
];
