import { condition } from "../scope";
import type { Builtin } from "./builtin";

/** The functions that ask about the whole store. */
export const QUERY_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "exists(pattern)",
    quotes: true,
    need: "exists",
    compile({ scope, syntax }) {
      const source = scope.probe(syntax[0], "exists");
      return condition((state) => {
        state.lookedAround = true;
        return state.context.exists(source, state.values);
      });
    },
  },
];
