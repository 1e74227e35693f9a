import { make, record } from "../../dag/build";
import { CALL, labelOf, RECORD } from "../../dag/label";
import { placeholder, print, showField, showName } from "../../dag/printer";
import type { Term } from "../../dag/term";
import { NONE, type Pattern } from "../match/pattern";
import type { Syntax } from "../syntax/syntax";

// Patterns and guards as text, for `why` and `explain`. The printer does the operators, around placeholders.

const WIDTH = 72;

/** A term, shortened to fit into a sentence. */
export function brief(term: Term): string {
  return print(term, WIDTH);
}

/** A node. `anyHead` is the slot in place of its head, and a field without a name is the rest. */
function node(
  kind: number,
  head: string,
  anyHead: string | undefined,
  children: Term[],
  fields: readonly (string | undefined)[],
): Term {
  if (anyHead === undefined && !fields.includes(undefined)) {
    return kind === RECORD ? record(head, fields as string[], children) : make(labelOf(kind, head), children);
  }
  const items = children.map((child, i) => (fields[i] === undefined ? "" : `${showField(fields[i])}: `) + brief(child));
  const name = anyHead ?? (head && showName(head));
  return placeholder(kind === CALL ? `${name}(${items.join(", ")})` : `${name}{${items.join(", ")}}`);
}

export function showPattern(root: Pattern, names: readonly (string | undefined)[]): string {
  const slot = (number: number): string => (names[number] === undefined ? "_" : `?${names[number]}`);
  const convert = (pattern: Pattern): Term => {
    switch (pattern.type) {
      case "any":
        return placeholder("_");
      case "slot":
        return placeholder(slot(pattern.slot));
      case "again":
        return placeholder("…");
      case "sequence":
        return placeholder(pattern.slot === NONE ? "..." : `...${slot(pattern.slot)}`);
      case "value":
        return pattern.term;
      case "bind": {
        const inner = convert(pattern.pattern);
        if (names[pattern.slot] === undefined) return inner;
        const text = `${slot(pattern.slot)} @ ${brief(inner)}`;
        return placeholder(pattern === root ? text : `(${text})`);
      }
      case "shape": {
        const { label, headSlot, restSlot, fields } = pattern;
        const rest = restSlot === NONE ? [] : [placeholder(`...${slot(restSlot)}`)];
        const children = [...pattern.children.map(convert), ...rest];
        const head = headSlot === NONE ? undefined : slot(headSlot);
        return node(label.kind, label.name, head, children, [...fields, ...rest.map(() => undefined)]);
      }
    }
  };
  return brief(convert(root));
}

export function showSyntax(root: Syntax): string {
  const made = new Map<Syntax, Term>();
  const convert = (syntax: Syntax): Term => made.get(syntax) ?? made.set(syntax, fresh(syntax)).get(syntax)!;
  const text = (syntax: Syntax): string => brief(convert(syntax));
  const fresh = (syntax: Syntax): Term => {
    switch (syntax.type) {
      case "leaf":
        return syntax.term;
      case "any":
        return placeholder("_");
      case "slot":
      case "parameter":
        return placeholder((syntax.type === "slot" ? "?" : "$") + syntax.name);
      case "sequence":
        return placeholder(syntax.name === undefined ? "..." : `...?${syntax.name}`);
      case "bind":
        return placeholder(`?${syntax.name} @ ${text(syntax.pattern)}`);
      case "computed":
        return placeholder(`$(${text(syntax.value)})`);
      case "test":
        return placeholder(syntax.children.map(text).join(` ${syntax.operator} `));
      case "either":
        return placeholder(syntax.children.map(text).join(" | "));
      case "branch": {
        const { kind, head, headIsSlot, children, fields } = syntax;
        return node(kind, head, headIsSlot ? `?${head}` : undefined, children.map(convert), fields);
      }
    }
  };
  return text(root);
}
