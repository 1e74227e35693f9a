import { number } from "../../dag/build";
import { CALL, NUMBER } from "../../dag/label";
import { ALIASES, COMPARISON, goesFirst, INFIX, NEGATION, NOT } from "../../dag/text/operators";
import { CHAINED, LOOSE_NOT } from "../../dag/text/syntax-error";
import { type Branch, faultAt, type Syntax } from "./syntax";

/** An operator as it was written. */
export interface Token {
  readonly text: string;
  readonly at: number;
}

/** An operand of the grammar's flat list, with its prefix operators and the `!`s after it. */
export interface Operand {
  readonly prefixes: readonly Token[];
  readonly primary: Syntax;
  /** Whether `primary` is a number literal, without parentheses. */
  readonly literal: boolean;
  readonly bangs: readonly Token[];
}

export function callSyntax(head: string, children: readonly Syntax[], at: number): Branch {
  return { type: "branch", at, kind: CALL, head, headIsSlot: false, children, fields: [] };
}

/** The head that an operator gives. */
export function headOf(operator: string): string {
  return ALIASES.get(operator) ?? operator;
}

/** Groups operands, and the infix operators between them, by precedence. `|` is the loosest. */
export function group(text: string, operands: readonly Operand[], infixes: readonly Token[]): Syntax {
  const bar = infixes.find((infix) => infix.text === "|");
  if (!bar) return byPrecedence(text, operands, infixes);
  const children: Syntax[] = [];
  for (let start = 0, end = 0; end < operands.length; end++) {
    if (end < infixes.length && infixes[end].text !== "|") continue;
    children.push(byPrecedence(text, operands.slice(start, end + 1), infixes.slice(start, end)));
    start = end + 1;
  }
  return { type: "either", at: bar.at, children };
}

function byPrecedence(text: string, operands: readonly Operand[], infixes: readonly Token[]): Syntax {
  const done: Syntax[] = [];
  const waiting: { head: string; at: number; precedence: number }[] = [];
  const reduce = (): void => {
    const { head, at, precedence } = waiting.pop()!;
    const children = done.splice(precedence === NOT || precedence === NEGATION ? -1 : -2);
    const test = head === "in" || head === "glob";
    done.push(test ? { type: "test", at, operator: head, children } : callSyntax(head, children, at));
  };
  operands.forEach(({ prefixes, primary, literal, bangs }, i) => {
    const next = i < infixes.length ? headOf(infixes[i].text) : undefined;
    for (const { text: prefix, at } of prefixes) {
      if (prefix === "not" && (waiting.at(-1)?.precedence ?? 0) > NOT) {
        throw faultAt(text, at, "syntax", LOOSE_NOT.reason, LOOSE_NOT.hint);
      }
      waiting.push({ head: headOf(prefix), at, precedence: prefix === "not" ? NOT : NEGATION });
    }
    const signed = literal && bangs.length === 0 && next !== "^" && headOf(prefixes.at(-1)?.text ?? "") === "-";
    if (signed && primary.type === "leaf" && primary.term.label.kind === NUMBER) {
      primary = { type: "leaf", at: waiting.pop()!.at, term: number("-" + primary.term.label.name) };
    }
    done.push(bangs.reduce((operand, { at }) => callSyntax("!", [operand], at), primary));
    if (next === undefined) return;
    const precedence = INFIX.get(next) ?? COMPARISON;
    while (waiting.length > 0 && goesFirst(waiting.at(-1)!.precedence, precedence)) {
      if (precedence === COMPARISON && waiting.at(-1)!.precedence === COMPARISON) {
        throw faultAt(text, infixes[i].at, "syntax", CHAINED.reason, CHAINED.hint);
      }
      reduce();
    }
    waiting.push({ head: next, at: infixes[i].at, precedence });
  });
  while (waiting.length > 0) reduce();
  return done[0];
}
