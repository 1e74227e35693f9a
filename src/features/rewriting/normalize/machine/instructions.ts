// The instruction set of the rewriting machine. An instruction is an operation and its operands, as numbers in a row.
// A register is a position in the frame of the call in hand. `fail` is where the next rule that may match starts.

/**
 * `register, out, fail, count`, then `symbol, target` for each of `count` cases. Jumps to the target for the symbol of
 * the node in `register`, and puts that node's left and right into `out` and the register after it.
 */
export const SWITCH = 0;
/** `rule`. Counts a step of this rule, which has matched. */
export const STEP = 1;
/** `out, symbol, left, right`. Builds a node in normal form over the nodes in two registers. */
export const MAKE = 2;
/** `register`. Gives the node in it to the caller, as the normal form of the frame's call. */
export const RETURN = 3;
/** `left, right, fail, relation`. Goes on if the nodes in two registers stand in this relation. */
export const TEST = 4;
/** `out, symbol, arity`, then the register of each child. Finds the normal form of a call. */
export const CALL = 5;
/** A `CALL` that is the last thing that a rule does. */
export const TAIL_CALL = 6;

// The relations of TEST. A guard's `==` and `!=` compare numbers by value; a repeated slot does not.
export const UNEQUAL = 0;
export const EQUAL = 1;
export const IDENTICAL = 2;

// The registers that every frame starts with.
/** Where the instruction that made the call stands. */
export const CALLER = 0;
export const CALLERS_BASE = 1;
/** The node of the call, which will remember the normal form; 0 if the call is not to be remembered. */
export const SUBJECT = 2;
/** Always 0, for the missing left or right of a node. */
export const NO_CHILD = 3;
/** The first child of the call; the others follow. */
export const CHILDREN = 4;
