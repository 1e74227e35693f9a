import fc from "fast-check";
import { parse, Store, type Term } from "../../../src/index";
import { pathIn, rolls, terms, type Vocabulary } from "../../arbitraries";
import { TooLarge } from "../../oracle/nodes";
import { contents, recorded, showRow, storeWith } from "../../stores";
import { rowsOf, showLoosely } from "./oracle";

/** For a longer search than the tests have time for. */
const RUNS = Number(process.env.RUNS ?? 1);

const FORMULAS: Vocabulary = {
  symbols: fc.constantFrom("x", "x", "c"),
  numbers: fc.constantFrom("2", "-2", "1", "-1", "3", "0"),
  calls: fc.constantFrom(["+", 2], ["-", 2], ["*", 2], ["/", 2], ["-", 1], ["*", 2], ["+", 2], ["^", 2], ["g", 1]),
};
const formulas = terms(FORMULAS, { size: 6 });

function patterns(depth: number, runs: boolean): fc.Arbitrary<string> {
  const leaf = fc.constantFrom("?u", "?v", "?w", "?u", "x", "x", "2", "1", "-2");
  if (depth === 0) return leaf;
  const part = fc.oneof(leaf, patterns(depth - 1, runs));
  const forms = ["A + B", "A - B", "A * B", "A / B", "-(A)", "g(A)", "A ^ B", "?a? + A", "?a? - A", "?b? * A"];
  forms.push("?b? / A", "-?b? * A", "A ^ ?n?", "?a? + ?b? * A", ...(runs ? ["A + ...?r", "A * ..."] : []));
  return fc
    .tuple(fc.constantFrom(...forms), part, part)
    .map(([form, a, b]) => `(${form.replace("A", `(${a})`).replace("B", `(${b})`)})`);
}

/** Runs a check that gives how many rows it has seen, and makes sure that there were some. */
function holds<Ts extends [unknown, ...unknown[]]>(
  runs: number,
  arbitraries: { [K in keyof Ts]: fc.Arbitrary<Ts[K]> },
  check: (...args: Ts) => number,
) {
  let rows = 0;
  const property = fc.property(fc.tuple<Ts>(...arbitraries), (args) => {
    try {
      rows += check(...args);
    } catch (error) {
      if (error instanceof TooLarge || /cannot have a second one/.test(error.reason)) return;
      error.message += `\n${args.join("\n")}`;
      throw error;
    }
  });
  fc.assert(property, { seed: 21, numRuns: runs * RUNS });
  expect(rows).toBeGreaterThan(runs / 5);
}

test("find and count agree with the oracle", () => {
  holds(500, [patterns(2, true), formulas], (pattern, root) => {
    const [store, query] = [storeWith(root), `${pattern} modulo algebra`];
    const rows = store.find(query);
    const found = new Set(rows.map(({ path, bindings }) => showLoosely(path, Object.entries(bindings))));
    expect([...found].sort()).toEqual([...rowsOf(pattern, root)].sort());
    expect(store.count(query)).toBe(rows.length);
    return rows.length;
  });
});

test("a guard that asks for places changes no row", () => {
  holds(120, [patterns(2, true).filter((pattern) => pattern.includes("?u")), formulas], (pattern, root) => {
    const [store, query] = [storeWith(root), `${pattern} modulo algebra`];
    const rows = store.find(query).map(showRow);
    expect(store.find(`${query} where key(?u) == "k0"`).map(showRow)).toEqual(rows);
    return rows.length;
  });
});

/** In floating point. `g` and `^` stand for some function each, with `a^1` being `a`. */
function valueOf(term: Term, values: Record<string, number> = {}): number {
  if (term.kind === "number") return Number(String(term));
  if (term.kind === "symbol") return { x: 0.37, c: 1.71, ...values }[term.name];
  const [a, b] = term.children.map((child) => valueOf(child, values));
  const power = () => a + (b - 1) * Math.sin(a + 1);
  return { "+": a + b, "-": b === undefined ? -a : a - b, "*": a * b, "/": a / b, "^": power(), g: Math.cos(a) }[
    term.head
  ];
}

/** Dividing by 0, or by what rounding leaves of it, gives no value to compare. */
const hasValue = (term: Term): boolean => Math.abs(valueOf(term)) < 1e6 && term.children.every(hasValue);

test("the pattern with its bindings has the term's value", () => {
  holds(400, [patterns(2, false), formulas.filter(hasValue)], (pattern, root) => {
    // Inside a call, a chain cannot match part of a longer one.
    const store = storeWith(...[root, ...root.children].map((term) => parse(`f(${term})`)));
    const rows = store.find(`f(${pattern}) modulo algebra`);
    for (const { term, bindings } of rows) {
      const values = Object.fromEntries(Object.entries(bindings).map(([name, value]) => [name, valueOf(value)]));
      expect(valueOf(parse(pattern.replaceAll("?", "")), values)).toBeCloseTo(valueOf(term.children[0]), 6);
    }
    return rows.length;
  });
});

test("a rule that writes its pattern back keeps the value", () => {
  holds(300, [patterns(2, false), formulas.filter(hasValue)], (pattern, root) => {
    const store = storeWith(root);
    const { rewrites } = store.rewrite(`${pattern} => ${pattern.replace(/(?<=\w)\?/g, "")} modulo algebra`);
    expect(valueOf(store.get("k0"))).toBeCloseTo(valueOf(root), 6);
    return rewrites;
  });
});

test("a parameter matches what its text matches, and both match the term itself", () => {
  const small = terms(FORMULAS, { size: 2, sharing: false });
  holds(120, [small, formulas], (p, other) => {
    const store = storeWith(p, ...["+", "-", "*", "/"].map((operator) => parse(`(${p}) ${operator} (${other})`)));
    const rows = store.find("$p modulo algebra", { p });
    expect(rows.map(showRow)).toEqual(store.find(`${p} modulo algebra`).map(showRow));
    expect(rows[0]).toMatchObject({ key: "k0", path: [] });
    return rows.length;
  });
});

test("live queries follow edits", () => {
  const edits = fc.array(fc.tuple(rolls, terms(FORMULAS, { size: 2 })), { minLength: 4, maxLength: 4 });
  const queries = fc.oneof(patterns(1, true), patterns(2, true), fc.constantFrom("?a? + x | g(_) | ?b? * c", "?u"));
  holds(120, [queries, formulas, edits], (pattern, root, changes) => {
    const [store, query] = [storeWith(root), `${pattern} modulo algebra`];
    let rows = store.count(query);
    const [lists, counts] = [recorded(store.live(query)), recorded(store.watchCount(query))];
    for (const [roll, term] of changes) {
      const path = pathIn(store.get("k0"), roll);
      const old = path.reduce<Term>((node, step) => node.children[step], store.get("k0"));
      // Often the children stay, and only the head above them changes.
      const turned = old.children.length === 2 && term.children.length === 2 && `\`${term.head}\`(${old.children})`;
      store.set("k0", path, turned && !turned.includes("let") ? turned : term);
      const found = store.find(query);
      expect([lists.at(-1).map(showRow), counts.at(-1)]).toEqual([found.map(showRow), found.length]);
      rows += found.length;
    }
    return rows;
  });
});

test("normal forms keep the value, whatever the order of the roots, and no rule applies to them", () => {
  const RULES = [
    "?u + 0 => ?u",
    "?u * 1 => ?u",
    "?u - ?u => 0",
    "?u + ?v => $(?u + ?v)",
    "?u * ?v => $(?u * ?v) where integer(?u) and integer(?v)",
    "?a? * x + ?b? * x => $(?a + ?b) * x where integer(?a) and integer(?b)",
    "?u^1 => ?u",
    "?a? + c => ?a + 1.71",
    "?b? * c => ?b * 1.71",
  ].map((rule) => `${rule} modulo algebra`);
  const plain = terms(FORMULAS, { size: 6, sharing: false }).filter(hasValue);
  holds(120, [fc.shuffledSubarray(RULES, { minLength: 2 }), plain], (texts, root) => {
    const roots = [root, ...root.children].map((term, i): [string, Term] => [`k${i}`, term]);
    const rules = Object.fromEntries(texts.map((text, i) => [`r${i}`, text]));
    const [store, reversed] = [roots, roots.toReversed()].map((order) => {
      const each = new Store();
      each.putAll(order);
      each.normalize(rules, { limit: 1000 });
      return each;
    });
    expect(contents(reversed)).toEqual(contents(store));
    expect(valueOf(store.get("k0"))).toBeCloseTo(valueOf(root), 6);
    for (const rule of texts) expect(store.rewrite(rule).rewrites).toBe(0);
    return store.get("k0").equals(root) ? 0 : 1;
  });
});
