import { list, string } from "../../../dag/build";
import { LivedagError } from "../../../dag/error";
import { print } from "../../../dag/text/printer";
import { Rational } from "../../../dag/value/rational";
import { asList, asTerm, asText, type Value } from "../../../dag/value/value";
import type { MatchState } from "../../match/state";
import { foldText } from "../folding";
import { type Builtin, condition } from "../scope";
import { BYTES_A_LEAF, reserve } from "../template";
import { hasElement } from "../value-set";
import { ofTexts, textArgument } from "./builtin";

/** The most UTF-16 units in a computed string. A view that doubles one would otherwise fill the heap. */
const MAX_LENGTH = 10_000_000;
const SURROGATE = /[\ud800-\udfff]/;

function changed(name: string, change: (text: string) => string): Builtin {
  return { usage: `${name}(?s)`, compile: (args) => ofTexts(args, "string", ([text]) => string(change(text))) };
}

function checkLength(length: number): void {
  if (length <= MAX_LENGTH) return;
  throw new LivedagError("length-limit", "A computed string passes the limit of 10 million characters.", {
    hint: "slice takes a part of a string",
  });
}

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

/** An empty separator gives the code points. */
function split([text, separator]: readonly string[], state: MatchState): Value {
  reserve(separator === "" ? text.length : occurrences(text, separator) + 1, state, BYTES_A_LEAF);
  return list((separator === "" ? [...text] : text.split(separator)).map(string));
}

/** Replaces every occurrence. An empty `old` changes nothing. */
function replaced([text, old, replacement]: readonly string[]): Value {
  if (old === "") return string(text);
  if (replacement.length > old.length)
    checkLength(text.length + occurrences(text, old) * (replacement.length - old.length));
  return string(text.replaceAll(old, () => replacement));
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
    checkLength(text.length);
  }
  return string(text);
}

/** The functions of strings and symbols, which go by code points; and some, of lists too. */
export const TEXT_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "length(?s)",
    compile(args) {
      const value = textArgument(args, 0, true);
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
      const value = textArgument(args, 0, true);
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
      const [wholeIn, partIn] = [textArgument(args, 0, true), args.value(1)];
      return condition((state) => {
        const [whole, part] = [wholeIn(state), partIn(state)];
        const [text, piece] = [asText(whole), asText(part)];
        return text === undefined ? hasElement(whole, part) : piece !== undefined && text.includes(piece);
      });
    },
  },
  changed("lower", (text) => text.toLowerCase()),
  changed("upper", (text) => text.toUpperCase()),
  changed("trim", (text) => text.trim()),
  changed("fold", foldText),
  { usage: "split(?s, separator)", need: "costly", compile: (args) => ofTexts(args, "compound", split) },
  { usage: "replace(?s, old, new)", need: "costly", compile: (args) => ofTexts(args, "string", replaced) },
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
