import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { fromData } from "../../../src/dag/js/from-js";
import { parse } from "../../../src/dag/text/reader";
import { sizeOf } from "../../../src/dag/sharing";
import { Term } from "../../../src/dag/term";
import { refusal } from "../../refusal";

test.each([
  [{ name: "a + b", tags: [1, -0.5, true, false, null] }, '{name: "a + b", tags: [1, -0.5, true, false, null]}'],
  [{ b: {}, a: [] }, "{b: {}, a: []}"],
  [[2n ** 64n, Number.MAX_SAFE_INTEGER, 6.02e23, -0], "[18446744073709551616, 9007199254740991, 6.02e+23, -0]"],
  [JSON.parse('{"__proto__": {"toTerm": 1}}'), "{__proto__: {toTerm: 1}}"],
])("a value and its term give each other: %#", (value, text) => {
  expect(String(Term.fromJS(value))).toBe(text);
  expect(parse(text).toJS()).toEqual(value);
});

test("JSON comes back as it went in", () => {
  const text = (value) => JSON.stringify(value, (_, part) => (typeof part === "bigint" ? Number(part) : part));
  const property = fc.property(fc.jsonValue(), (value) => text(Term.fromJS(value).toJS()) === text(value));
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test.each([
  ["100.", 100],
  ["9007199254740993", 9007199254740993n],
  ["-9007199254740992.0", -9007199254740992n],
  ["1e400", 10n ** 400n],
])("the number %s", (text, value) => expect(isDeepStrictEqual(parse(text).toJS(), value)).toBe(true));

test("every number comes back equal, and is the term that its JSON text is", () => {
  const large = fc.bigInt(-(2n ** 75n), 2n ** 75n).map(Number);
  const property = fc.property(fc.oneof(large, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
    const term = Term.fromJS(value);
    const back = term.toJS();
    return back === (typeof back === "bigint" ? BigInt(value) : value) && term.equals(parse(JSON.stringify(value)));
  });
  fc.assert(property, { seed: 12, numRuns: 500, examples: [[2 ** 60], [-(2 ** 63)], [2 ** 53], [1e20], [1e21]] });
});

describe("an instance", () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    reveal() {
      return this.#value;
    }
  }
  class Told extends Secret {
    toJSON() {
      return this.reveal();
    }
  }
  class Point {
    x = 1;
    toJSON() {
      return `(${this.x})`;
    }
  }

  test.each([
    [new Told(5), "5"],
    [new Told({ at: new Told([new Date(0)]) }), '{at: ["1970-01-01T00:00:00.000Z"]}'],
    [Object.assign(new Told({ id: 1, cents: 2 }), { id: 1 }), "{id: 1, cents: 2}"],
    [new Told(new URL("file:///a")), '"file:///a"'],
    [{ toJSON: () => 1 }, "1"],
    [new Point(), "{x: 1}"],
    [new (class {})(), "{}"],
    [Object.create(null), "{}"],
  ])("is its public fields, or else what toJSON gives: %#", (value, text) => {
    expect(String(Term.fromJS(value))).toBe(text);
  });

  test.each([
    [new Secret(1), "toJSON"],
    [new Told(new Secret(1)), "toJSON"],
    [new Map([[1, 2]]), "fromEntries"],
    [new Set([1]), "Array.from"],
    [new Float64Array(1), "Array.from"],
    [Buffer.from("a"), "Array.from"],
    [Object(1), "valueOf"],
    [Object("a"), "valueOf"],
    [new Error("a"), "terms are made of"],
  ])("whose data would be lost is refused: %#", (value, hint) => {
    expect(refusal(() => Term.fromJS([value]))).toMatchObject({
      code: "bad-value",
      hint: expect.stringContaining(hint),
    });
  });

  test("that its toJSON leads back to is a cycle", () => {
    const [inside, itself] = [{ toJSON: () => ({ inside }) }, { toJSON: () => itself }];
    for (const value of [inside, itself]) expect(refusal(() => Term.fromJS(value)).code).toBe("cycle");
  });
});

test("a call or another symbol stays a term, and a record's head is left out", () => {
  const value = parse("T{sum: a + 1, x: x}").toJS() as Record<string, Term>;
  expect(Object.entries(value).map(([name, part]) => [name, part.kind])).toEqual([
    ["sum", "call"],
    ["x", "symbol"],
  ]);
  expect(String(Term.fromJS(value))).toBe("{sum: a + 1, x: x}");
});

test("an object that is reached twice is a shared node, and no other is", () => {
  const point = { x: [1] };
  const shared = Term.fromJS([point, { again: point }, { x: [1] }]);
  expect(String(shared)).toBe("let s1 = {x: [1]} in [s1, {again: s1}, {x: [1]}]");
  const [first, { again }, third] = shared.toJS() as { again: unknown }[];
  expect([first === again, first === third]).toEqual([true, false]);
});

test("60 doublings go both ways", () => {
  let value: unknown[] = [];
  for (let i = 0; i < 60; i++) value = [value, value];
  const term = Term.fromJS(value);
  expect([sizeOf(term), Term.fromJS(term.toJS()).congruent(term)]).toEqual([61, true]);
});

test("a cycle is refused by its path", () => {
  const loop = { list: [0] as unknown[] };
  loop.list.push(loop);
  expect(refusal(() => Term.fromJS(loop))).toMatchObject({
    code: "cycle",
    reason: expect.stringContaining('["list", 1]'),
  });
});

test.each([undefined, NaN, Infinity, Symbol(), () => 1, new Map(), new Date(NaN)])(
  "%p is refused by its path",
  (value) => {
    const error = refusal(() => Term.fromJS({ a: [value] }));
    expect(error).toMatchObject({ code: "bad-value", reason: expect.stringContaining('["a", 0]') });
  },
);

describe("plain data", () => {
  test("is a tree, without the fields that are undefined", () => {
    const [point, square] = [{ x: [1] }, { f: parse("let s = a + b in s * s") }];
    expect(String(fromData(Term, { a: point, b: point, c: undefined, at: new Date(0) }))).toBe(
      '{a: {x: [1]}, b: {x: [1]}, at: "1970-01-01T00:00:00.000Z"}',
    );
    expect(String(fromData(Term, [square, square]))).toBe("let s1 = a + b, s2 = a + b in [{f: s1 * s1}, {f: s2 * s2}]");
    expect(refusal(() => fromData(Term, [undefined])).code).toBe("bad-value");
  });

  test("takes a head", () => {
    const none = [];
    expect(String(Term.fromJS({ b: none, a: none, c: undefined }, { head: "T" }))).toBe("T{b: [], a: []}");
    expect([1, 2].map(Term.fromJS).map(String)).toEqual(["1", "2"]);
  });

  test.each([
    [[1], { head: "T" }],
    [{}, { head: 1 }],
    [{}, "T"],
  ])("%j takes no %j", (value, options) => {
    expect(refusal(() => Term.fromJS(value, options as never)).code).toBe("bad-argument");
  });
});
