// Turns the rules of `normalize` into those of an e-graph, or refuses them.
import { RECORD } from "../../../dag/label";
import { numericSlots } from "../../../query/match/early-guards";
import type { ParameterValues } from "../../../query/match/state";
import { partsOf, type Syntax, usesIn } from "../../../query/syntax/syntax";
import { type Rule, ruleFault, slotNamedBy } from "../rule";
import { Alphabet } from "./alphabet";
import { type Program, programOf } from "./program";

/** One direction of a rule. */
export interface Equation {
  readonly rule: Rule;
  readonly program: Program;
  /** Set if the rule has a guard or a `$(…)`, which see terms, and not classes. */
  readonly condition: Condition | undefined;
}

export interface Condition {
  /** The slots that the guard and the `$(…)`s read: each one's number in the rule, and its register. */
  readonly reads: readonly (readonly [slot: number, register: number])[];
  /** The registers of the slots that must be numbers. */
  readonly numbers: readonly number[];
}

/** Some rules, compiled for any number of e-graphs. */
export class Equations {
  readonly alphabet = new Alphabet();
  readonly all: readonly Equation[];

  /** `simplest` works on a value, which has no key and is no root. So rules with `at root` or `from` are left out. */
  constructor(rules: readonly Rule[], parameters: ParameterValues) {
    const applying = rules.filter(({ source }) => !source.atRoot && !source.takesKey);
    this.all = applying.flatMap((rule) => {
      checkPlain(rule);
      const { pattern, template, text } = rule.syntax;
      const directions = rule.isTwoWay
        ? [
            [pattern, template],
            [template, pattern],
          ]
        : [[pattern, template]];
      const [forth, back] = directions.map(([left, right]) => {
        const program = programOf(left, right, { alphabet: this.alphabet, parameters, text });
        return { rule, program, condition: conditionOf(rule, program) };
      });
      return back && (back.condition || !areAlike(forth.program, back.program)) ? [forth, back] : [forth];
    });
  }
}

/** Whether two programs do the same, as the two directions of `?a + ?b <=> ?b + ?a` do. */
function areAlike(a: Program, b: Program): boolean {
  return JSON.stringify([a.search, a.build, a.result]) === JSON.stringify([b.search, b.build, b.result]);
}

function conditionOf({ syntax: { guard, template }, slots }: Rule, program: Program): Condition | undefined {
  const values = [...usesIn(template).keys()]
    .filter(({ type }) => type === "computed" || type === "field")
    .concat(guard ?? []);
  if (values.length === 0) return undefined;
  const names = new Set(values.flatMap((value) => [...usesIn(value).keys()].map(slotNamedBy)));
  return {
    reads: [...program.slots].flatMap(([name, register]) => (names.has(name) ? [[slots.get(name)!, register]] : [])),
    numbers: numericSlots([], template).map((name) => program.slots.get(name)!),
  };
}

function checkPlain(rule: Rule): void {
  const { pattern, template } = rule.syntax;
  const refuse = ({ at }: Syntax, [what, hint]: [string, string]): never => {
    throw ruleFault(rule, at, `A rule for simplest cannot use ${what}.`, hint);
  };
  if (rule.source.laws.any) refuse(pattern, ["modulo", "give each law a rule, as in rule swap: ?a + ?b <=> ?b + ?a"]);
  const parts = new Set([pattern, template]);
  for (const part of parts) {
    const obstacle = obstacleIn(part);
    if (obstacle) refuse(part, obstacle);
    if (part.type !== "computed") for (const below of partsOf(part)) parts.add(below);
  }
}

/** What an e-graph cannot match or build in this node, with a hint. */
function obstacleIn(syntax: Syntax): [what: string, hint: string] | undefined {
  if (syntax.type === "sequence" || syntax.type === "spread")
    return ["a sequence slot", "write a rule for each number of operands"];
  if (syntax.type === "either") return ["|", "write a rule for each alternative"];
  if (syntax.type === "bind") return ["@", "write that part out on both sides"];
  if (syntax.type !== "branch") return undefined;
  if (syntax.headIsSlot) return ["a slot for a head", "write a rule for each head"];
  return syntax.kind === RECORD
    ? ["a record", "apply this rule with rewrite, and take it out of the store's rules"]
    : undefined;
}
