import type { Question } from "../oracle/oracle";
import type { Dice } from "./dice";
import { PARAMS, QueryWriter, type Relation } from "./queries";

// Random views over the data GRAPH, and queries that read them.

/** `link` has no cycle, and the others build on it. */
const links = (dice: Dice) => [
  dice.pick(
    "link(?a, ?b): edge(?a, ?b)",
    "link(?a, ?b): edge(?a, ?b) | road(?a, ?b, _)",
    "link(?a, ?b): N{id: ?a, to: ?l}, ?b in ?l",
    "link(?n.id, ?n.w): ?n @ N{}",
    "link(?a, ?b): edge(?a, ?b) modulo comm(edge) where ?a != ?b",
  ),
  ...dice.some(0, 2, () =>
    dice.pick(
      "link(?a, ?b): N{id: ?a, to: [..., ?b, ...]}",
      "link(0, 1)",
      "link(?b, ?n.id): ?n @ N{}, ?b in ?n.to",
      "link(?a, ?a): N{id: ?a}",
      "link(?a, ?w): N{id: ?a, w?: ?w}",
      "link(?a, (?b + 1) % 5): road(?a, ?b, _)",
      "link(?a, ?b): road(?a, ?b, ?d) order by ?d desc limit 2",
      "link(?a, ?b): N{id: ?a}, (road(?a, ?b, ?d) where ?d > ?a) optional",
      "link(?a, first(edge(?a, ?b) select ?b order by ?b)): road(_, ?a, _)",
    ),
  ),
];

/** Definitions of views that may read each other. `lower` are those that they may also negate. */
function cycle(dice: Dice, names: string[], lower: string[]): string[] {
  const [own, other] = [() => dice.pick(...names), () => dice.pick(...lower)];
  const either = () => dice.any(own, other);
  const slot = () => dice.pick("?a", "?b", "?c");
  const guard = () =>
    dice.any(
      () => `${slot()} ${dice.pick("!=", "<", "==", ">=")} ${dice.any(slot, () => "2")}`,
      () => `not exists(${other()}(${slot()}, ${dice.any(slot, () => "_")}))`,
      () => `exists(${either()}(${slot()}, ${dice.any(slot, () => "_")}))`,
      () => `(exists(${own()}(${slot()}, 0)) or ${slot()} > 1)`,
      () => `exists(${own()}(${slot()}, ?x), ${either()}(?x, ?y) where ?y > ${slot()})`,
    );
  const body = () =>
    dice.any(
      () => `${own()}(?a, ?b), ${other()}(?b, ?c)`,
      () => `${other()}(?a, ?b), ${own()}(?b, ?c)`,
      () => `${own()}(?a, ?b), ${own()}(?b, ?c)`,
      () => `${other()}(?b, ?a), ${own()}(?b, ?x), ${either()}(?x, ?c)`,
      () => `${either()}(?c, ?b), ${own()}(?a, ?b)`,
      () => `${own()}(?c, ?a), ${either()}(?b, ${dice.pick("0", "?a", "?b")})`,
      () => `${own()}(?a, ?b), N{id: ?b, to: ?l}, ?c in ?l`,
      () => `(${own()}(?a, ?b) where ?a != ?b), ${other()}(?b, ?c)`,
    );
  const head = () => (dice.oneIn(4) ? dice.pick("?c, ?a", "?a, ?b", "?a, (?c + 1) % 5", "?c, ?c", "0, ?c") : "?a, ?c");
  const rule = (name: string) =>
    dice.oneIn(6)
      ? `${name}(?a, ?b): ${other()}(?a, ?b) where exists(${own()}(${dice.pick("?b, _", "_, ?a", "?b, ?a")}))`
      : `${name}(${head()}): ${body()}${dice.maybe(3, () => ` where ${guard()}`)}`;
  const start = (name: string) =>
    dice.oneIn(6)
      ? `${name}(?n.id, ?n.w): ?n @ N{}`
      : `${name}(?a, ?b): ${other()}(?a, ?b)${dice.maybe(3, () => " where ?a < 2")}`;
  return names.flatMap((name) => [start(name), ...dice.some(1, 2, () => rule(name))]);
}

/** Shortest or widest paths, in one view or in two that read each other. */
function bestPaths(dice: Dice, names: string[]): string[] {
  const { best, joined, passes } = dice.pick(
    { best: "min", joined: "?d + ?e", passes: "?d < 4" },
    { best: "max", joined: "min(?d, ?e)", passes: "?d >= 1" },
    { best: "min", joined: "max(?d, ?e)", passes: "?d <= 3" },
  );
  const own = () => dice.pick(...names);
  const body = () =>
    dice.any(
      () => `${own()}(?a, ?b, ?d), leg(?b, ?c, ?e)`,
      () => `leg(?a, ?b, ?e), ${own()}(?b, ?c, ?d)`,
      () => `${own()}(?a, ?b, ?d), ${own()}(?b, ?c, ?e)`,
    );
  const rule = (name: string) =>
    `${name}(?a, ?c, ${best}(${joined})): ${body()}${dice.maybe(3, () => ` where ${dice.pick(passes, "?a != ?c")}`)}`;
  return [
    "leg(?a, ?b, ?d + 0): road(?a, ?b, ?d) where ?d >= 0",
    "leg(?a, ?b, 2): edge(?a, ?b)",
    ...names.flatMap((name) => [`${name}(?a, ?b, ${best}(?d)): leg(?a, ?b, ?d)`, ...dice.some(1, 2, () => rule(name))]),
  ];
}

function totals(dice: Dice, over: string[]): string[] {
  const aggregate = dice.pick(
    "count()",
    "sum(?b)",
    "min(?b)",
    "max(?b)",
    "avg(?b)",
    "count(distinct ?b)",
    "median(?b)",
    "argmax(?b, ?b % 3)",
  );
  const head = dice.pick(`?a, ${aggregate}`, `${aggregate}, ?a`, `?a % 2, ${aggregate}`);
  const body = () => dice.pick(...over.map((name) => `${name}(?a, ?b)`), "edge(?a, ?b)", "N{id: ?a, w?: ?b}");
  return dice.some(1, 2, () => `total(${head}): ${body()}`);
}

/** Reads a view with one end bound, by a constant, a parameter, a join or a guard, or with none. */
export function reading(dice: Dice, { name, arity, suffix = "" }: Relation): string {
  const third = arity > 2 ? dice.pick(", ?n", ", ?n", ", 2", ", _") : "";
  const rest = third + (arity > 3 ? dice.pick(", ?stops", ", _", ", [_, ?next, ...]") : "");
  const flipped = dice.oneIn(2);
  const call = (bound: string, free = "?y") => `${name}(${flipped ? [free, bound] : [bound, free]}${rest})${suffix}`;
  return dice.pick(
    call("?x"),
    call("0"),
    call("$id"),
    call("0", "$id"),
    call("?x", "?x"),
    `${call("?x")} where ?x ${dice.pick("== 2", "== $id", "in $ids", "> 2", "== ?y + 1")}`,
    `N{id: ?x}, ${call("?x")}${dice.pick("", " optional")}`,
    `${call("?x")}, N{id: ?x} from $key`,
    `N{id: ?z}, ${call("?x")} where ?x == ?z`,
    `?x in $ids, ${call("?x")}`,
    `N{id: ?x} where ${dice.pick("", "not ")}exists(${call("?x", dice.pick("?x", "0", "_"))})`,
    `N{id: ?x} select ?x, all(${call("?x")} select ?y) as ?all`,
    `${call("0", "?x")}, ${call("?x")}`,
    `${call("?x")} select ?x, count() as ?count order by ?count desc limit 2`,
  );
}

/** Views of every sort, each sort built on those before it, and a query of them. */
export function questionOfViews(dice: Dice, depth: number): Question {
  const views = links(dice);
  const pairs = ["link"];
  const add = (names: string[], definitions: string[]) => (views.push(...definitions), pairs.push(...names));
  const first = dice.pick(["p"], ["p"], ["p", "q"]);
  add(first, cycle(dice, first, ["link"]));
  if (dice.oneIn(4)) add(["total"], totals(dice, pairs));
  if (dice.oneIn(4)) add(["r"], cycle(dice, ["r"], pairs));
  const relations = pairs.slice(1).map((name) => ({ name, arity: 2 }));
  if (dice.oneIn(3)) {
    views.push(...bestPaths(dice, dice.pick(["best"], ["best"], ["best", "other"])));
    relations.push({ name: "best", arity: 3 });
  }
  const query = dice.oneIn(3) ? new QueryWriter(dice, relations).whole(depth) : reading(dice, relations.at(-1));
  return { views, query, params: PARAMS };
}

/** The same question, with some of its views after `with`. They hide those of the store, whose other views still read these. */
export function withLocalViews(dice: Dice, { views, query, params }: Question): Question {
  const nameOf = (definition: string) => definition.split("(")[0];
  const names = dice.some(1, 3, () => nameOf(dice.pick(...views)));
  // Other edges show whether each reader gets the right `link`.
  const local = [...views.filter((each) => nameOf(each) !== "link"), ...links(dice)].filter(
    (each) => names.includes(nameOf(each)) && each.includes(":"),
  );
  return { views, query: `with ${local.map((each) => `${each}; `).join("")}${query}`, params };
}
