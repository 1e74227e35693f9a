// Python computes an operator itself if no operand is one of SymPy's objects. Then 1/3 is a float, and ~True is -2.
import { fold } from "../../../dag/fold";
import { CALL, NUMBER } from "../../../dag/label";
import type { Term } from "../../../dag/term";

/** What the written text of a term gives: one of Python's integers, another value of Python's, or an object of SymPy's. */
type Value = "integer" | "plain" | "sympy";

const ARITHMETIC = /^[-+*/%^]$/;
const LOGIC = /^(?:[<>]=?|and|or)$/;

/** Tells which operators must be written as a call of SymPy's, and looks at each node once. */
export class PlainValues {
  private readonly known = new Map<Term, Value>();

  /** Whether Python would compute `term` without SymPy. */
  isPlain(term: Term): boolean {
    return this.valueOf(term) !== "sympy";
  }

  /** Whether Python would turn the exact value of a quotient or a power into a float. */
  wouldRound(head: string, a: Term, b: Term): boolean {
    return mayBeFraction(head, b) && this.valueOf(b) === "integer" && this.valueOf(a) === "integer";
  }

  private valueOf(root: Term): Value {
    return direct(root) ?? this.known.get(root) ?? this.computed(root);
  }

  private computed(root: Term): Value {
    // If an operand is an object of SymPy's, so is the result. A look at the two operands mostly saves the fold.
    if (direct(root.first!) === "sympy" || (root.second && direct(root.second) === "sympy")) return "sympy";
    const combine = (term: Term, operands: Value[]): Value => {
      const value = combined(term, operands);
      this.known.set(term, value);
      return value;
    };
    return fold<Value, Term>(root, combine, (term) => this.known.get(term) ?? direct(term));
  }
}

function mayBeFraction(head: string, right: Term): boolean {
  return head === "/" || (head === "^" && (right.label.kind !== NUMBER || right.label.name[0] === "-"));
}

/** The value of a term that is no operator. */
function direct({ label: { kind, name }, name: symbol, arity }: Term): Value | undefined {
  if (kind === NUMBER) return /[.e]/i.test(name) ? "plain" : "integer";
  if (symbol === "true" || symbol === "false") return "plain";
  return kind === CALL && arity > 0 && (ARITHMETIC.test(name) || LOGIC.test(name)) ? undefined : "sympy";
}

function combined({ head, second }: Term, operands: Value[]): Value {
  if (operands.includes("sympy")) return "sympy";
  if (operands.includes("plain") || LOGIC.test(head!)) return "plain";
  return second && mayBeFraction(head!, second) ? "sympy" : "integer";
}
