import fc from "fast-check";
import { BracketCache } from "../../../src/dag/text/bracket-cache";
import { read } from "../../../src/dag/text/reader";

const readWith = (brackets: BracketCache | undefined, text: string) =>
  read({ file: "f", text, offset: 0 }, undefined, brackets);

/** The term, or the error with its place. */
function outcome(brackets: BracketCache | undefined, text: string): string {
  try {
    return String(readWith(brackets, text));
  } catch (error) {
    return error.message;
  }
}

test("a bracket that comes again is not read again", () => {
  const brackets = new BracketCache();
  const [first, second] = ["sin(a + b) * (c - d)", "(c - d) / sin(a + b)"].map((text) => readWith(brackets, text));
  expect(second.first).toBe(first.second);
  expect(second.second).toBe(first.first);
});

test("a text reads the same whatever was read before it", () => {
  const { text } = fc.letrec<{ text: string }>((tie) => {
    const part = tie("text");
    const forms = ["(@)", "f(@)", "g(@)", "f(@)(@)", "f()(@)", "@ + @", "-@^@", "[@, @]", "{k: @}", "@ < @", "not @"];
    const filled = fc
      .tuple(fc.constantFrom(...forms, "let a = @ in @", "(@", "@)", "@ # )\n"), part, part)
      .map(([form, a, b]) => form.replace("@", a).replace("@", b));
    return { text: fc.oneof({ maxDepth: 4 }, fc.constantFrom("a", "(a)", "f(a)", "2", '")"', "`(`"), filled, filled) };
  });
  const brackets = new BracketCache();
  const check = (each: string) => expect(outcome(brackets, each)).toBe(outcome(undefined, each));
  fc.assert(fc.property(text, check), { seed: 1, numRuns: 3000 });
});

test("brackets with one hash are told apart", () => {
  // The hash ends at the first `)`, though that is in a string.
  const brackets = new BracketCache();
  const texts = ['f(")", a)', 'f(")", b)', 'f(")", a, c)'];
  expect(texts.map((text) => outcome(brackets, text))).toEqual(texts);
});

test("a bracket is forgotten once other texts have overwritten its own", () => {
  const brackets = new BracketCache();
  readWith(brackets, 'f(")", a)'.padEnd(1 << 16));
  for (let i = 1; i < 16; i++) readWith(brackets, "x".padEnd(1 << 16));
  expect(outcome(brackets, 'f(")", b)')).toBe('f(")", b)');
});
