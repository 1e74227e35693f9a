import { number, string } from "../../dag/build";
import type { Term } from "../../dag/term";
import { NO_STEP } from "../../query/match/site";
import { siteOf } from "../../query/values/functions/places";
import { type Builtin, fault, type Type } from "../../query/values/scope";
import type { Locate, Position } from "../../store/positions";

/** `line`, `column` and `source`. Terms hold no positions, so these ask whoever has the text. */
export function positionFunctions(locate: Locate): Builtin[] {
  const builtin = (name: string, type: Type, pick: (position: Position) => Term | undefined): Builtin => ({
    usage: `${name}(?n)`,
    // A position depends on all that stands before the node in its root.
    need: "position",
    compile(args) {
      const siteIn = siteOf(args, 0);
      return {
        type,
        value(state) {
          if (state.isLive) {
            const reason = `${name} cannot be watched, since a file's text may change without a commit.`;
            throw fault(
              args.scope,
              args.call,
              "bad-guard",
              reason,
              "use it with find or check; the shell shows the position of each row of a watcher",
            );
          }
          const site = siteIn(state);
          if (!site) return undefined;
          const path = site.step === NO_STEP ? site.parent!.path() : site.path();
          const position = locate({ key: site.key, root: site.top.term, path, term: site.term });
          return position && pick(position);
        },
      };
    },
  });
  const asNumber = (value: number | undefined): Term | undefined =>
    value === undefined ? value : number(String(value));
  return [
    builtin("line", "number", ({ line }) => asNumber(line)),
    builtin("column", "number", ({ column }) => asNumber(column)),
    builtin("source", "string", ({ text }) => (text === undefined ? text : string(text))),
  ];
}
