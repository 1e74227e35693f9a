import { refusal } from "../../refusal";
import { recorded, storeOf } from "../../stores";

const LATE = 'check late "{?who} owes {?sum}": Bill{who: ?who, sum: ?sum, paid: false}';
const FREE = 'check free warn "{?who} pays nothing": Bill{who: ?who, sum: 0}';
const bill = (who: string, sum: unknown, paid = false) => `Bill{who: "${who}", sum: ${sum}, paid: ${paid}}`;
const brief = ({ check, level, message, row }) => `${row.key} ${level} ${check}: ${message}`;

function billing(options?) {
  const store = storeOf({ a: bill("Ann", 0), b: bill("Bo", "2 * x") }, options);
  store.define(LATE, FREE);
  return store;
}

test("findings come by check, and then by row", () => {
  const store = billing();
  const all = ["a error late: Ann owes 0", "b error late: Bo owes 2 * x", "a warning free: Ann pays nothing"];
  expect([store.check().map(brief), store.check("free").map(brief)]).toEqual([all, all.slice(2)]);
  const [row] = store.find("Bill{who: ?who, sum: 0}");
  expect(store.check("free")).toStrictEqual([{ check: "free", level: "warning", message: "Ann pays nothing", row }]);
  expect(store.transact((tx) => (tx.delete("a"), tx.check().length))).toBe(1);
});

test.each([
  ['"{?a}{?a} {a} {? a} {?a: 1}": f(?a, _)', "{?b}{?b} {a} {? a} {?a: 1}"],
  ['"\\"{?b}\\"\\n": f(_, ?b)', '"["x"]"\n'],
  ['"<{?constructor}>": f(_, _), g(?constructor) optional', "<>"],
  ['"{?n} of them": f(_, _) select count() as ?n', "1 of them"],
  ['"{?e\u0301}": ?é in [$given]', "7"],
])("the message of %s", (body, message) => {
  const store = storeOf({ k: 'f("{?b}", ["x"])' });
  store.define(`check c ${body}`);
  expect(store.check(undefined, { given: 7 }).map((finding) => finding.message)).toEqual([message]);
});

test("messageWith writes the values in another way", () => {
  const [, finding] = billing().check();
  expect(finding.messageWith((value) => (value.kind === "call" ? "a formula" : undefined))).toBe("Bo owes a formula");
});

test.each([
  ["c: f(?x)", "syntax", ": f"],
  ['c error "m": f(?x)', "syntax", "error"],
  ['c "m" f(?x)', "syntax", "f("],
  ['c "m":', "syntax", ""],
  ['c "m": f(?x) => g', "syntax", "=>"],
  ['c "has {?nmae}": f(?name)', "unbound-slot", "?nmae"],
  ['c "{?x}": f(?x) select count() as ?n', "unbound-slot", "?x}"],
  ['c warn "m": f(?x) where nope(?x)', "unknown-function", "nope"],
])("check %s is refused", (text, code, place) => {
  const error = refusal(() => storeOf({}).define(`check ${text}`));
  expect([error.code, error.at.file]).toEqual([code, "<check c>"]);
  expect(error.at.text.slice(error.at.offset, place ? error.at.offset + place.length : undefined)).toBe(place);
});

test("a name that is not defined is no pass", () => {
  const store = billing();
  for (const run of [(name) => store.check(name), (name) => store.watchCheck(name)]) {
    expect(refusal(() => run("lat"))).toMatchObject({ code: "missing-check", hint: "did you mean late?" });
    expect(refusal(() => run({ n: 1 })).code).toBe("bad-argument");
  }
});

describe("watchCheck", () => {
  const shown = (seen) =>
    seen.map((delta) => (delta.added ? [delta.version, delta.removed.map(brief), delta.added.map(brief)] : delta));

  test("has one delta for each commit that changes a finding, and keeps its checks", () => {
    const store = billing();
    const first = store.check().map(brief);
    const seen = recorded(store.watchCheck());
    store.undefine("late");
    store.put("c", bill("Cy", 1, true));
    store.transact((tx) => (tx.delete("a"), tx.put("c", bill("Cy", 0, true))));
    store.close();
    expect(shown(seen)).toEqual([
      [1, [], first],
      [3, [first[0], first[2]], ["c warning free: Cy pays nothing"]],
      "completed",
    ]);
    expect(shown(recorded(store.watchCheck()))).toEqual([[3, [], ["c warning free: Cy pays nothing"]], "completed"]);
  });

  test("starts with an empty delta, also without checks, and frees all that it holds", () => {
    expect(shown(recorded(storeOf({}).watchCheck()))).toEqual([[0, [], []]]);
    const store = billing();
    const subscription = store.watchCheck().subscribe();
    expect(store.stats().watchers).toBe(2);
    subscription.unsubscribe();
    expect(store.stats().watchers).toBe(0);
  });

  test("lets a subscriber mend what it is told of, and tells it of that afterwards", () => {
    const store = billing();
    const order = [];
    store.watchCheck("late").subscribe(({ version, added }) => {
      for (const { row } of added) store.set(row.key, ["paid"], "true");
      order.push(version);
    });
    expect([order, store.check("late")]).toEqual([[1, 2, 3], []]);
  });

  test("ends with the error of any of its checks", () => {
    const store = billing({ functions: { fails: () => JSON.parse("{") } });
    store.define('check odd "m": odd(?x) where fails(?x)');
    const seen = recorded(store.watchCheck());
    store.put("k", "odd(1)");
    expect([seen.length, seen[1].name, store.stats().watchers]).toEqual([2, "SyntaxError", 0]);
  });
});
