import { string } from "../../../dag/build";
import { NO_STEP, parentsOf, sameNode, type Site } from "../../match/site";
import type { Source } from "../../match/source";
import type { MatchState } from "../../match/state";
import { type Arguments, type Builtin, condition, fault, slotNumber } from "../scope";
import { containsTest, insideTest } from "../surroundings";
import { ofTerm } from "./builtin";

/** Where the slot in an argument was first bound. A slot without a value has no place, and nor has a computed one. */
export function siteOf({ scope, syntax }: Arguments, index: number): (state: MatchState) => Site | undefined {
  const argument = syntax[index];
  if (argument.type !== "slot") {
    const reason = "This function asks where a node is, so it takes a slot.";
    throw fault(scope, argument, "bad-guard", reason, "name the node with ?n @ …");
  }
  const slot = slotNumber(scope, argument.name, argument);
  return (state) => state.values[slot] && state.sites[slot];
}

/** The pattern that a search is for, and the one at which it stops, if any. */
function soughtAndStop({ scope, syntax }: Arguments, use: "here" | "inside"): [sought: Source, stop?: Source] {
  return [scope.probe(syntax[1], use), syntax[2] && scope.probe(syntax[2], use)];
}

/** The functions that ask where a node is, and what lies around it. */
export const PLACE_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "matches(?x, pattern)",
    quotes: true,
    need: "costly",
    compile(args) {
      const source = args.scope.probe(args.syntax[1], "here");
      return ofTerm(args, (term, state) => state.probe(source, term));
    },
  },
  {
    usage: "contains(?x, pattern), or contains(?x, pattern, stop)",
    arity: [2, 3],
    quotes: true,
    need: "costly",
    compile: (args) => ofTerm(args, containsTest(...soughtAndStop(args, "here"))),
  },
  {
    usage: "inside(?x, pattern), or inside(?x, pattern, stop)",
    arity: [2, 3],
    quotes: true,
    need: "inside",
    compile(args) {
      const [siteIn, isInside] = [siteOf(args, 0), insideTest(...soughtAndStop(args, "inside"))];
      return condition((state) => {
        const site = siteIn(state);
        return site !== undefined && isInside(site, state);
      });
    },
  },
  {
    usage: "key(?x)",
    need: "key",
    compile(args) {
      const siteIn = siteOf(args, 0);
      return {
        type: "string",
        value: (state) => {
          const site = siteIn(state);
          return site && string(site.key);
        },
      };
    },
  },
  {
    usage: "shared(?x)",
    need: "shared",
    compile(args) {
      const siteIn = siteOf(args, 0);
      return condition((state) => {
        const site = siteIn(state);
        if (site === undefined || !site.term.pinned || site.step === NO_STEP) return false;
        return parentsOf(site.term, site.top).length > 1;
      });
    },
  },
  {
    usage: "same(?x, ?y)",
    need: "same",
    compile(args) {
      const [first, second] = [siteOf(args, 0), siteOf(args, 1)];
      return condition((state) => {
        const [a, b] = [first(state), second(state)];
        return a !== undefined && b !== undefined && sameNode(a, b);
      });
    },
  },
];
