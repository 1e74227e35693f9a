import fc from "fast-check";

/** Boolean formulas of SMT-LIB over a, b and c, which lets and quantifiers bind again and again. */
export const formulas = fc.array(fc.noBias(fc.nat(999)), { minLength: 150, maxLength: 150 }).map((rolls) => {
  const pick = <T>(...choices: T[]) => choices[(rolls.pop() ?? 0) % choices.length];
  const names = () => pick(["a"], ["b"], ["c"], ["a", "b"], ["c", "a"]);
  const formula = (depth: number): string => {
    const next = () => formula(depth - 1);
    const form = depth === 0 ? "name" : pick("name", "not", "call", "call", "call", "let", "let", "bind", "bind");
    if (form === "name") return pick("a", "b", "c");
    if (form === "not") return `(not ${next()})`;
    if (form === "call") return `(${pick("and", "or", "xor", "=")} ${next()} ${next()})`;
    const bindings = names().map((name) => `(${name} ${form === "let" ? formula(depth >> 1) : "Bool"})`);
    return `(${form === "let" ? "let" : pick("forall", "exists")} (${bindings.join(" ")}) ${next()})`;
  };
  return `(let ((a ${formula(2)})) (xor ${formula(5)} ${formula(4)}))`;
});
