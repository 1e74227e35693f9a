// A list or a record of values, as in `[...?l, 1]` and `{...?c, due?: ?d}`.
import { list, record } from "../../dag/build";
import { LIST, RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { asTerm } from "../../dag/value/value";
import type { MatchState } from "../match/state";
import { afterDots, type Branch, type Syntax } from "../syntax/syntax";
import { type Expression, fault, need, type Scope } from "./scope";
import { reserve } from "./template";

/** One of the parts between the brackets. */
interface Item {
  readonly value: Expression["value"];
  readonly isSpread: boolean;
}

/** Compiles a list or a record. It has no value if a required part has none, or if a spread is of the wrong kind. */
export function collection(syntax: Branch, scope: Scope, compile: (part: Syntax) => Expression): Expression {
  const items = syntax.children.map((child, i): Item => {
    // `{a: ...?l}` is no spread, and `compile` refuses it.
    const spread = syntax.fields[i] === undefined ? afterDots(child) : undefined;
    if (!spread) return { value: compile(child).value, isSpread: false };
    if (
      spread.type === "parameter" &&
      scope.shapeOf(spread.name, spread.at, ({ label }) => label.kind !== syntax.kind)
    ) {
      const [noun, given] = syntax.kind === LIST ? ["list", "array"] : ["record", "object"];
      throw fault(
        scope,
        child,
        "bad-guard",
        `Here ... takes a ${noun}, and $${spread.name} is none.`,
        `pass an ${given}`,
      );
    }
    need(scope, "costly", child);
    return { value: compile(spread).value, isSpread: true };
  });
  const { assemble } = syntax;
  const value: Expression["value"] =
    syntax.kind === LIST ? (state) => listOf(items, state) : (state) => recordOf(syntax, items, state);
  if (!assemble) return { type: "compound", value };
  return {
    type: "compound",
    value(state) {
      const slots = value(state) as Term | undefined;
      const code = slots && assemble(slots);
      if (typeof code !== "string") return code;
      throw fault(scope, syntax, "bad-template", `This code cannot be built, since ${code}.`);
    },
  };
}

function listOf(items: readonly Item[], state: MatchState): Term | undefined {
  const terms: Term[] = [];
  for (const { value, isSpread } of items) {
    const term = asTerm(value(state));
    if (term === undefined || (isSpread && term.label.kind !== LIST)) return undefined;
    if (!isSpread) {
      terms.push(term);
      continue;
    }
    reserve(terms.length + term.arity, state);
    for (let i = 0; i < term.arity; i++) terms.push(term.child(i));
  }
  return list(terms);
}

/** A later field wins, in the position of the earlier one, as it does in a `Map`. */
function recordOf({ head, fields, forms }: Branch, items: readonly Item[], state: MatchState): Term | undefined {
  const entries = new Map<string, Term>();
  let firstSpread: Term | undefined;
  for (let i = 0; i < items.length; i++) {
    const term = asTerm(items[i].value(state));
    if (term === undefined && forms?.[i] === "optional") continue;
    if (term === undefined || (items[i].isSpread && term.label.kind !== RECORD)) return undefined;
    if (!items[i].isSpread) {
      entries.set(fields[i]!, term);
      continue;
    }
    firstSpread ??= term;
    reserve(entries.size + term.arity, state);
    const { label } = term;
    for (let at = 0; at < term.arity; at++) entries.set(label.fields[label.indexAt(at)], term.child(label.indexAt(at)));
  }
  return record(head || (firstSpread?.label.name ?? ""), [...entries.keys()], [...entries.values()]);
}
