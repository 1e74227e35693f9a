import { string, symbol } from "../../dag/build";
import { congruent } from "../../dag/equality";
import { CALL, RECORD, STRING, SYMBOL } from "../../dag/label";
import { sizeOf } from "../../dag/sharing";
import { Term } from "../../dag/term";
import type { MatchState } from "../match/state";
import { Rational } from "./rational";
import { type Expression, fault, type Need, type Scope, slotNumber, type Type } from "./scope";
import { NO_STEP, parentsOf, sameNode, type Site } from "../match/site";
import { containsTest, isInside } from "./surroundings";
import type { Syntax } from "../syntax/syntax";
import { asNumber, asTerm, type Value } from "./value";

/** How a function's arguments are compiled; each function picks what each argument is. */
export interface Arguments {
  readonly scope: Scope;
  readonly syntax: readonly Syntax[];
  value(index: number): Expression["value"];
  template(index: number): (state: MatchState) => Term | undefined;
}

interface Builtin {
  /** How it is called; the number of arguments follows from this. */
  readonly usage: string;
  readonly need?: Need;
  compile(args: Arguments): Expression;
}

export function condition(holds: (state: MatchState) => boolean): Expression {
  const [yes, no] = [symbol("true"), symbol("false")];
  return { type: "boolean", holds, value: (state) => (holds(state) ? yes : no) };
}

function kindTest(name: string, test: (value: Value) => boolean): Builtin {
  return {
    usage: `${name}(?x)`,
    compile(args) {
      const value = args.value(0);
      return condition((state) => test(value(state)));
    },
  };
}

function measure(name: string, type: Type, of: (term: Term) => Value, need?: Need): Builtin {
  return {
    usage: `${name}(?x)`,
    need,
    compile(args) {
      const value = args.value(0);
      return {
        type,
        value: (state) => {
          const term = asTerm(value(state));
          return term && of(term);
        },
      };
    },
  };
}

/** A condition on the term that the first argument gives. */
function ofTerm(args: Arguments, test: (term: Term, state: MatchState) => boolean): Expression {
  const value = args.value(0);
  return condition((state) => {
    const term = asTerm(value(state));
    return term !== undefined && test(term, state);
  });
}

/** Where the slot in an argument was first bound. */
function siteOf({ scope, syntax }: Arguments, index: number, mayChange = true): (state: MatchState) => Site {
  const argument = syntax[index];
  if (argument.type !== "slot") {
    throw fault(
      scope,
      argument,
      "bad-guard",
      "This function asks where a node is, so it takes a slot.",
      "name the node with ?n @ …",
    );
  }
  const slot = slotNumber(scope, argument.name, argument);
  return (state) => {
    state.lookedAround ||= mayChange;
    return state.sites[slot]!;
  };
}

const count = (n: number): Rational => new Rational(BigInt(n));
const hasKind = (kind: number) => (value: Value) => value instanceof Term && value.label.kind === kind;

const TABLE: Builtin[] = [
  kindTest("number", (value) => asNumber(value) !== undefined),
  kindTest("integer", (value) => asNumber(value)?.isInteger ?? false),
  kindTest("symbol", hasKind(SYMBOL)),
  kindTest("string", hasKind(STRING)),
  measure("size", "number", (term) => count(sizeOf(term)), "costly"),
  measure("depth", "number", (term) => count(term.depth), "costly"),
  measure("arity", "number", (term) => count(term.arity), "costly"),
  measure("head", "symbol", ({ label }) =>
    label.kind === CALL || label.kind === RECORD ? symbol(label.name) : undefined,
  ),
  {
    usage: "matches(?x, pattern)",
    need: "costly",
    compile(args) {
      const source = args.scope.probe(args.syntax[1], "here");
      return ofTerm(args, (term, state) => state.probe(source, term));
    },
  },
  {
    usage: "contains(?x, pattern)",
    need: "costly",
    compile: (args) => ofTerm(args, containsTest(args.scope.probe(args.syntax[1], "here"))),
  },
  {
    usage: "inside(?x, pattern)",
    need: "inside",
    compile(args) {
      const [site, source] = [siteOf(args, 0), args.scope.probe(args.syntax[1], "inside")];
      return condition((state) => isInside(source, site(state), state));
    },
  },
  {
    usage: "exists(pattern)",
    need: "exists",
    compile({ scope, syntax }) {
      const source = scope.probe(syntax[0], "exists");
      return condition((state) => {
        state.lookedAround = true;
        return state.context.exists(source, state.values);
      });
    },
  },
  {
    usage: "key(?x)",
    need: "key",
    compile(args) {
      const site = siteOf(args, 0, false);
      return { type: "string", value: (state) => string(site(state).key) };
    },
  },
  {
    usage: "shared(?x)",
    need: "shared",
    compile(args) {
      const site = siteOf(args, 0);
      return condition((state) => {
        const { term, top, step } = site(state);
        return term.pinned && step !== NO_STEP && parentsOf(term, top).length > 1;
      });
    },
  },
  {
    usage: "same(?x, ?y)",
    need: "same",
    compile(args) {
      const [a, b] = [siteOf(args, 0), siteOf(args, 1)];
      return condition((state) => sameNode(a(state), b(state)));
    },
  },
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
    usage: "normal(template)",
    need: "normal",
    compile(args) {
      const template = args.template(0);
      return {
        type: "any",
        value: (state) => {
          const term = template(state);
          return term && state.context.normal(term);
        },
      };
    },
  },
];

/** The functions that every guard knows, by name. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(TABLE.map((each) => [each.usage.split("(")[0], each]));
