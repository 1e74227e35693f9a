// The text of the nodes that are one token.
import type { Term } from "../../../dag/term";
import { cannotHold } from "../../output";
import { rawOf } from "../parsers/conversion";
import { fieldOf, has, textOf } from "./nodes";

export type Quote = '"' | "'";

const OTHER = { '"': "'", "'": '"' } as const;

/** The text of a literal, of a part of a template, or of text in JSX. A hole in an array has none. */
export function spell(node: Term, quote: Quote, inAttribute: boolean): string {
  if (node.name === "null") return "";
  const value = fieldOf(node, "value");
  const text =
    node.head === "TemplateElement"
      ? value && templateText(value)
      : node.head === "JSXText"
        ? value?.value && withEntities(value.value, /[<>{}\n\r\xa0]/)
        : literal(node, value, quote, inAttribute);
  if (text === undefined) throw cannotHold("a node that no source spells", node);
  return text;
}

function templateText(value: Term): string | undefined {
  const cooked = textOf(value, "cooked");
  return textOf(value, "raw") ?? (cooked && rawOf(cooked));
}

function literal(node: Term, value: Term | undefined, quote: Quote, inAttribute: boolean): string | undefined {
  if (has(node, "regex")) {
    const regex = fieldOf(node, "regex")!;
    return `/${textOf(regex, "pattern")}/${textOf(regex, "flags") ?? ""}`;
  }
  if (has(node, "bigint")) return `${textOf(node, "bigint")}n`;
  const text = value?.value;
  if (text === undefined) return value?.arity === 0 ? String(value) : undefined;
  // As formatters do, take the other quote where that spares escapes.
  const mark = text.split(quote).length > text.split(OTHER[quote]).length ? OTHER[quote] : quote;
  if (inAttribute) return mark + withEntities(text, new RegExp(`[${mark}\\r]`)) + mark;
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (part) => {
      if (part === '\\"' || part === "'") return part.endsWith(mark) ? `\\${mark}` : part.slice(-1);
      return part.length > 1 ? part : `\\u${part.charCodeAt(0).toString(16)}`;
    });
  return mark + escaped + mark;
}

const ENTITIES: Readonly<Record<string, string | undefined>> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
  "'": "apos",
  "\xa0": "nbsp",
};

/** JSX has no backslashes. The `special` characters become entities, and so does an `&` that would start one. */
function withEntities(text: string, special: RegExp): string {
  const pattern = new RegExp(`${special.source}|&(?=#?\\w+;)`, "g");
  return text.replace(pattern, (character) => `&${ENTITIES[character] ?? `#${character.charCodeAt(0)}`};`);
}
