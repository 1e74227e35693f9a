// What a form can lose when its `let`s become sharing.
import { quote } from "../../dag/error";
import { fold } from "../../dag/fold";
import { CALL, firstRepeat } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Source } from "../source";
import { LET } from "./dialect";

/** Warns of what `form`, which starts at `offset`, says and its `term` does not. */
export function warnOfLosses(source: Source, offset: number, form: Term, term: Term): void {
  const written = new Set<string>();
  forEachNode(form, (node) => {
    for (const name of namesGivenBy(node)) written.add(name);
    if (node.label !== LET || node.first!.arity < 2) return;
    const names = node.first!.children.map((binding) => binding.label.name);
    const repeat = firstRepeat(names);
    if (repeat < 0) return;
    const reason = `A let in this form binds ${quote(names[repeat])} twice, and the first value is left out.`;
    source.warn(offset, "name-collision", reason);
  });
  if (written.size > 0) forEachNode(term, (node) => namesGivenBy(node).forEach((name) => written.delete(name)));
  for (const name of written) {
    const reason = `The term that is :named ${quote(name)} is left out, with the unused let that holds it.`;
    source.warn(offset, "dropped-name", reason, "to keep it, give it a define-fun of its own");
  }
}

function forEachNode(root: Term, visit: (node: Term) => void): void {
  fold(root, (node) => (visit(node), true));
}

/** The names that an annotation such as `(! p :named a)` gives. */
function namesGivenBy(node: Term): string[] {
  if (node.label.kind !== CALL || node.label.name !== "!") return [];
  return node.children.filter((_, i) => i > 1 && node.child(i - 1).name === ":named").map((name) => name.label.name);
}
