import { CALL, Label } from "../../dag/label";

/** SMT-LIB, FPCore, or S-expressions of no known language. */
export type Dialect = "smt2" | "fpcore" | "sexp";

export function dialectOf(extension: string): Dialect {
  return extension === "smt2" || extension === "fpcore" ? extension : "sexp";
}

/** In FPCore a variable may have the name of an operation, and does not hide it. Elsewhere a head may be a variable. */
export function bindsHeads(dialect: Dialect): boolean {
  return dialect !== "fpcore";
}

// Text is read into a form, and a form is expanded into a term. A form still has its `let`s, as calls with these
// labels. They are compared by identity, so a user's head `|let|` is not taken for one.
export const LET = new Label(CALL, "let");
export const SEQUENTIAL_LET = new Label(CALL, "let*");

/** The characters of an atom that needs no bars. */
export const ATOM = String.raw`[^\s()[\]";|\0-\x1f\x7f-\x9f]+`;
export const QUOTIENT = /^(-?\d+)\/(\d+)$/;
export const DECIMAL_COMMA = /^-?\d+,\d+$/;

/** SMT-LIB's keywords and bit vectors. In bars, as `|:named|`, they are ordinary names, and the term keeps the bars. */
export const SMT_LITERAL = new RegExp(`^(?::${ATOM}|#b[01]+|#x[\\da-fA-F]+)$`);

/** The names of SMT-LIB's commands. */
export const SMT_COMMANDS: ReadonlySet<string> = new Set(
  `assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort
   define-const define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info
   get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions
   set-info set-logic set-option`.split(/\s+/),
);
