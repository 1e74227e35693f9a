import fc from "fast-check";
import { call, list, number, string, symbol } from "../../../src/dag/build";
import { LivedagError } from "../../../src/dag/error";
import { parse } from "../../../src/dag/text/reader";
import { copy } from "../../../src/dag/sharing";
import type { Term } from "../../../src/dag/term";
import { pin } from "../../../src/dag/tree";
import { save, termsOf } from "../files";

const DIALECTS = ["smt2", "fpcore", "sexp"];
const back = (dialect: string, term: Term) => termsOf(`a.${dialect}`, save(dialect, term))[0];

describe.each(DIALECTS)("as %s, a let does not turn a call into a binder", (dialect) => {
  test.each([
    "let s = 2 in lambda(s, s)",
    'let s = "a" in forall(f(x, s), g(s))',
    "let s = 2 in exists([x(Int), s], s)",
    "let s = [] in lambda([s, x], s)",
    "let s = 2 in lambda(f([s, s]), x)",
    "let s = g(a) in while(c, [[s, 0, s]], s)",
    "let s = g(a) in tensor([[s, n]], s)",
    "let s = g(a) in for([i(n)], [[s, 0, 1]], s)",
    "let s = 2 in match(l, [[s, s]])",
    "let k = `:no-pattern` in f(k, `!`(x, `:no-pattern`, k, k))",
  ])("%s", (text) => expect(back(dialect, parse(text)).equals(parse(text))).toBe(true));
});

const NAMES = ["x", "y", "s1", "nil"];
const HEADS = [...NAMES, "lambda", "forall", "while", "while*", "for", "tensor*", "match", "!", "as", "_", "let"];
const LEAVES = [...[...NAMES, ":k", ":pattern", ":no-pattern"].map(symbol), number("2"), string("a"), list([])];

/** Each step makes a node, or a whole binder, from earlier ones. So any of them may be shared, in any place. */
const step = fc.tuple(fc.nat(), fc.nat(), fc.array(fc.nat(), { minLength: 6, maxLength: 6 }));
const termsWithBinders = fc.array(step, { minLength: 2, maxLength: 7 }).map((steps) => {
  const nodes = LEAVES.map(pin);
  for (const [shape, choice, picks] of steps) {
    const made = nodes.length - LEAVES.length;
    const pick = (n: number) => nodes[made > 0 && n % 3 ? LEAVES.length + ((n >> 2) % made) : (n >> 2) % LEAVES.length];
    const [a, b, c, d, e] = picks.map(pick);
    const some = [a, b, c, d].slice(0, 1 + (picks[5] % 4));
    const name = NAMES[choice % NAMES.length];
    const item = (operands: Term[]) => (picks[5] % 3 ? call(name, operands) : list([e, ...operands]));
    const shapes = [
      () => call(HEADS[choice % HEADS.length], some),
      () => call(name, some),
      () => list(some),
      () => call("lambda", [a, b]),
      () => call("forall", [list([item([a])]), b]),
      () => call(choice % 2 ? "while" : "while*", [a, list([item([b, c])]), d]),
      () => call("for", [list([item([a])]), list([item([b, c])]), d]),
      () => call("match", [a, list([item([b]), list([call("cons", [symbol(name)]), c])])]),
      () => call("!", [a, symbol(choice % 2 ? ":pattern" : ":no-pattern"), ...some]),
    ];
    nodes.push(pin(shapes[shape % shapes.length]()));
  }
  return copy(nodes.at(-1)!);
});

test.each(DIALECTS)("as %s, a random term with binders and sharing comes back equal, or is refused", (dialect) => {
  let withLet = 0;
  fc.assert(
    fc.property(termsWithBinders, (term) => {
      let text;
      try {
        text = save(dialect, term);
      } catch (error) {
        if (error instanceof LivedagError && error.code === "cannot-hold") return;
        throw error;
      }
      if (text.includes("(let ((s")) withLet++;
      const [read] = termsOf(`a.${dialect}`, text);
      if (!read.equals(term)) throw new Error(`${term} is written as ${text.trim()}, which reads as ${read}`);
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(withLet).toBeGreaterThan(300);
});
