import type { Question } from "../oracle/oracle";
import type { Dice } from "./dice";

/** A query of the data TABLE that an index could serve: a range, a join on a guard, or a top list. */
export function selectiveQuestion(dice: Dice): Question {
  const low = dice.below(40);
  const params = {
    low,
    high: low + dice.below(6),
    c: dice.below(5),
    list: [low, 19.5, "a", low, 39],
    n: dice.below(8),
  };
  const bound = () => dice.pick("$low", "$high", "37", "2", "19.5", "39 / 2", '"a"', "$low + 1");
  const comparison = () => {
    const operator = dice.pick(">=", ">", "<", "<=", "==", "!=");
    return dice.oneIn(4) ? `${bound()} ${operator} ?t` : `?t ${operator} ${bound()}`;
  };
  const condition = () =>
    dice.any(
      () => "?t >= $low and ?t < $high",
      comparison,
      () => `${comparison()} and ${comparison()}`,
      () => `?c == ${dice.pick("$c", "2", "1")}`,
      () => `?t in ${dice.pick("$list", "[39, 0, 39 / 2]", "[]", "[$low, 1 / 0, $high]")}`,
      () => `${dice.pick("", "not ")}(${comparison()} or ${comparison()})`,
      () => `?id ${dice.pick("< 20", ">= 100", "% 7 == 0")}`,
      () => `[?t, ?id] ${dice.pick(">", "<=")} [$low, 70]`,
      () => `${dice.pick("", "not ")}exists(band(?c, ?from, _) where ?from ${dice.pick("<", "==")} ?t)`,
    );
  const where = () => ` where ${dice.some(1, 2, condition).join(" and ")}`;
  const top = (...keys: string[]) => {
    const order = dice.some(1, 2, () => dice.pick(...keys) + dice.pick("", " desc")).join(", ");
    return ` order by ${order} limit ${dice.pick("3", "1", "$n", "20")}${dice.maybe(3, () => ` offset ${dice.pick("2", "$n")}`)}`;
  };
  const record = dice.pick(
    "R{id: ?id, c: ?c, t: ?t}",
    "R{id: ?id, c: ?c, t: ?t}",
    "R{t: ?t, c: ?c, id: ?id} at root",
    "R{id: ?id, c: ?c, t?: ?t}",
    '{id: ?id, c: ?c, t: ?t} from "k1*"',
    "R{id: ?id, c: ?c @ 1 | 2, t: ?t}",
    "R{id: ?id, c: ?c, t: ?t} | band(?c, ?id, ?t)",
  );
  const joined = () => dice.shuffled([record, "band(?b, ?from, ?to)"]).join(", ");
  const on = () =>
    dice.pick(
      "?t == ?from",
      "?t >= ?from and ?t < ?from + 2",
      "?c == ?b and ?t > ?to",
      "?id == ?to + 1",
      "?t in [?from + 1, ?to]",
    );
  const partners = () =>
    `R{c: ?c, t: ?t, id: ?id}${dice.maybe(2, () => ` where ${dice.pick("?t > ?from", "?t == ?to")}`)}`;
  const query = dice.any(
    () => record + where(),
    () => record + dice.maybe(2, where) + top("?t", "?t", "?c", "?id"),
    () => record + dice.maybe(2, where) + top("?t", "?t", "?c", "-?t", "key(?t)"),
    () => `${record}${dice.maybe(2, where)} select ${dice.pick("?c", "?id, ?t")}${top("?t", "?c")}`,
    () => `${record}${where()} limit $n${dice.maybe(2, () => " offset 1")}`,
    () => `${record}${dice.maybe(2, where)} select ?c, min(?t) as ?least, max(?t) as ?most, count() as ?rows`,
    () => `${record}${dice.maybe(2, where)} select distinct ?t${top("?t")}`,
    () => `${joined()} where ${on()}${dice.maybe(2, () => top("?t", "?to", "?id"))}`,
    () => `${record}, band(?c, ?from, _)${dice.pick("", " optional")}${top("?t", "?t", "?from")}`,
    () => `band(?c, ?from, ?to), (${partners()}) optional`,
    () =>
      `band(?c, ?from, ?to) select ?c, ${dice.pick("first", "all")}(${partners()} select ?id${top("?t", "?id")}) as ?top`,
    () => `(${record}${top("?t", "?id")}), R{id: ?other, t: ?t}`,
    () => `?low in $list, ${record} where ?t ${dice.pick("== ?low", "> ?low and ?t <= ?low + 1")}`,
  );
  return { query: dice.oneIn(3) ? withFields(query, record) : query, params };
}

/** The query with `?r.t` and `?r.id` in place of the slots, so that records which lack those fields have rows too. */
function withFields(query: string, record: string): string {
  if (query.split("R{").length > 2 || !query.includes(record)) return query;
  const [before, after] = query
    .split(record)
    .map((text) => text.replace("key(?t)", "key(?r)").replace(/\?(t|id)\b/g, "?r.$1"));
  return `${before}?r @ ${record.replace(/id: \?id, |, id: \?id|t\??: \?t, |, t\??: \?t/g, "")}${after}`;
}
