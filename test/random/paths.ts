import type { Question } from "../oracle/oracle";
import type { Dice } from "./dice";
import { PARAMS, QueryWriter, type Relation } from "./queries";
import { reading, withLocalViews } from "./views";

// Random path sources over the data GRAPH, among the other forms of the language.

/** Views that can follow `along`. The costs of `leg` and `near` are numbers that are not negative. */
const GRAPHS = [
  "hop(?a, ?b): edge(?a, ?b) | road(?a, ?b, _)",
  "leg(?a, ?b, ?d): road(?a, ?b, ?d) where ?d >= 0",
  "leg(?a, ?b, 1): edge(?a, ?b)",
  "leg(4, 0, 2)",
  "leg(?a, ?b, 1 / 3): N{id: ?a, to: ?l}, ?b in ?l",
  "near(?a, ?b, min(?d)): leg(?a, ?b, ?d)",
  "far(?a, ?b): edge(?a, ?b)",
  "far(?n.id, ?n.w): ?n @ N{}",
  "far(?a, ?c): far(?a, ?b), edge(?b, ?c) where ?a < ?c",
];

const edges = (dice: Dice, depth: number): string =>
  dice.any(
    () => "hop",
    () => "leg",
    () => "leg",
    () => dice.pick("near", "far"),
    () => "(edge(?x, ?y) select ?x, ?y)",
    () => "(hop(?x, ?y) where ?x != $id select ?y, ?x, 0 as ?free)",
    () => `(leg(?x, ?y, ?d) ${dice.pick("where ?d <= $count select ?x, ?y, ?d", "select ?x, ?y, count() as ?n")})`,
    () =>
      `(hop(?a, ?b) select ${dice.pick("distinct ?a, ?b", "?a, (?b + 1) % 5 as ?c", "?a, ?b order by ?b limit 4")})`,
    () => "(N{id: ?x, w?: ?w}, edge(?x, ?y) optional where not exists(edge(?y, ?x)) select ?x, ?y)",
    depth > 0 && (() => `(reach(?x, ?y) along ${edges(dice, depth - 1)} within 2 where ?x < ?y select ?y, ?x)`),
  );

/** One of the five sources, along one graph. */
function pathSource(dice: Dice): Relation {
  const name = dice.pick("reach", "shortest", "shortest", "paths", "component", "strong_component");
  const within = name.endsWith("component") ? "" : dice.maybe(2, () => ` within ${dice.pick("2", "$count", "1", "3")}`);
  const arity = name === "shortest" || name === "paths" ? 4 : 2;
  return { name, arity, suffix: ` along ${edges(dice, 1)}${within}` };
}

/** A query of path sources, or of views that rest on them. */
export function questionOfPaths(dice: Dice, depth: number): Question {
  const views = [...GRAPHS];
  const source = pathSource(dice);
  const relations = [source];
  if (dice.oneIn(4)) {
    const call = (from: string, to: string) => `${source.name}(${from}, ${to}, ...)${source.suffix}`;
    views.push(`via(?a, ?b): ${call("?a", "?b")}`);
    if (dice.oneIn(2)) views.push(`via(?a, ?c): via(?a, ?b), road(?b, ?m, _), ${call("?m", "?c")}`);
    relations.push({ name: "via", arity: 2 });
  }
  if (dice.oneIn(4)) relations.unshift(pathSource(dice));
  const query = dice.oneIn(3) ? new QueryWriter(dice, relations).whole(depth) : reading(dice, relations.at(-1));
  const question = { views, query, params: PARAMS };
  return dice.oneIn(4) ? withLocalViews(dice, question) : question;
}
