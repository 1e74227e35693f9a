import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { save, termsOf } from "../files";
import { formulas } from "../formulas";

const present = spawnSync("z3", ["--version"]).status === 0;
const run = present || process.env.CI === "true";
if (!run) process.stderr.write("Skipped the tests against z3, which is not installed.\n");

function z3(script: string): string[] {
  const { stdout, error } = spawnSync("z3", ["-in", "-T:40"], { input: script, encoding: "utf8" });
  if (error) throw error;
  return stdout.trimEnd().split("\n");
}

/** A script loaded and exported, as it is and with all equal subterms merged. */
function copies(script: string): string[] {
  const roots = termsOf("a.smt2", script);
  return [save("smt2", ...roots), save("smt2", ...roots.map((root) => root.share()))];
}

(run ? describe : describe.skip)("z3 gives the same answers after load and export", () => {
  test.each(
    Object.entries({
      "a shared node under a binder, and outside it": [
        `(declare-const y Int)
         (assert (and (> (+ y 1) 5) (exists ((y Int)) (let ((s (+ y 1))) (and (< s 0) (< s 1))))))
         (check-sat)`,
        "sat",
      ],
      "a let that a quantifier would capture": [
        `(declare-const y Int)
         (assert (let ((s (+ y 1))) (exists ((y Int)) (and (= s y) (>= y s)))))
         (check-sat)`,
        "sat",
      ],
      patterns: [
        `(declare-fun f (Int Int) Int) (declare-fun g (Int) Int) (declare-const c Int)
         (assert (let ((k (g c))) (forall ((x Int))
           (! (let ((s (f k (g x)))) (and (> s 0) (< s 9))) :pattern ((f k (g x))) :qid k))))
         (assert (= (f (g c) (g 1)) 0))
         (check-sat)`,
        "unsat",
      ],
      "names, strings and bit vectors": [
        `(set-option :produce-unsat-cores true)
         (declare-const |a b| (_ BitVec 4)) (declare-const |#b01| (_ BitVec 4)) (declare-const |:s| String)
         (assert (! (= ((_ extract 1 0) |a b|) ((_ extract 1 0) |#b01|) #b01) :named low))
         (assert (! (= |:s| "a""b;)") :named text))
         (check-sat) (get-value (|:s| (str.len |:s|)))
         (assert (! (= |#b01| (_ bv2 4)) :named two))
         (check-sat)`,
        "sat",
        '((|:s| "a""b;)")',
        " ((str.len |:s|) 5))",
        "unsat",
      ],
      "definitions, datatypes and arrays": [
        `(declare-datatypes ((L 0)) (((none) (more (hd Int) (tl L)))))
         (declare-const h Int) (declare-const m (Array Int Int))
         (define-fun twice ((h Int) (n (Array Int Int))) Int (let ((s (select n h))) (+ s s)))
         (assert (= m ((as const (Array Int Int)) 3)))
         (assert (let ((s (+ h 1)) (e none) (a m))
           (= (select a 0) (match (more 7 e) ((none 0) ((more h t) (ite (= t e) (- h s) s)))))))
         (check-sat) (get-value (h (twice h m)))`,
        "sat",
        "((h 3)",
        " ((twice h m) 6))",
      ],
    }),
  )("%s", (_, [script, ...answers]) => {
    for (const text of [script, ...copies(script)]) expect(z3(text)).toEqual(answers);
  });

  test("random formulas are equivalent to their copies", () => {
    const pairs = fc
      .sample(formulas, { seed: 3, numRuns: 100 })
      .flatMap((text) => copies(text).map((copy) => [text, copy]));
    const checks = pairs.map(
      ([text, copy]) => `(push) (assert (distinct ${text} ${copy})) (check-sat-using (then qe smt)) (pop)`,
    );
    const script = `(declare-const a Bool) (declare-const b Bool) (declare-const c Bool)\n${checks.join("\n")}`;
    expect(z3(script)).toEqual(pairs.map(() => "unsat"));
  });
});
