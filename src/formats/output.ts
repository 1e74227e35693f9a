import { LivedagError } from "../dag/error";
import { MAX_NODES, tooManyNodes } from "../dag/limits";
import { unfoldedSize } from "../dag/sharing";
import type { Term } from "../dag/term";
import { print } from "../dag/text/printer";
import { TextBuffer } from "../dag/text/text-buffer";

/** Runs `write`, and adds the root's key and the format to any refusal that it throws. */
export type ForRoot = (key: string, write: () => void) => void;

/** How a format writes a file. */
export interface Writer {
  readonly start?: string;
  readonly end?: string;
  /** Writes the root that has `index` others before it. */
  root(output: Output, key: string, term: Term, index: number): void;
  /** Writes what had to wait until all the roots were known. */
  finish?(output: Output, forRoot: ForRoot): void;
}

/** The text of a file that is being written. */
export class Output extends TextBuffer {
  /** Writes `root` as a tree. `spell` gives a node's whole text, or the texts and nodes that it is made of. */
  unfold(root: Term, spell: (term: Term) => string | (string | Term)[]): void {
    if (unfoldedSize(root) > MAX_NODES) {
      throw tooManyNodes("Without its sharing, it", "the formats lines and dag keep all sharing");
    }
    for (let next, pending: (string | Term)[] = [root]; (next = pending.pop()) !== undefined;) {
      const pieces = typeof next === "string" ? next : spell(next);
      if (typeof pieces === "string") this.write(pieces);
      else for (let i = pieces.length - 1; i >= 0; i--) pending.push(pieces[i]);
    }
  }
}

/**
 * The error for a `term` that the format cannot hold. `what` says why, as in "a record". `ForRoot` completes the
 * message.
 */
export function cannotHold(what: string, term: Term, hint = "the formats lines and dag hold every term"): LivedagError {
  return new LivedagError("cannot-hold", `It holds ${what}, ${print(term, 60)}.`, { hint });
}
