import { string } from "../../dag/build";
import type { Term } from "../../dag/term";
import { print } from "../../dag/text/printer";
import type { ParameterValues } from "../../query/match/state";
import type { View } from "../../query/plan/logical";
import type { Runtime } from "../flow";

type Signed = Pick<View, "signature">;

const keys = new WeakMap<ParameterValues, Map<Signed, Term>>();

/**
 * Live queries share the facts of a view that reads `$names`, also if their values differ. Each fact then has one more
 * argument, which says for which values it holds. This is that argument: the text of the values, which tells apart even
 * `1` and `1.0`.
 */
export function parameterKey(view: Signed, parameters: ParameterValues): Term {
  const known = keys.get(parameters) ?? new Map<Signed, Term>();
  if (!known.has(view)) {
    const text = view.signature.names.map((name) => print(parameters.get(name)!)).join("\n");
    keys.set(parameters, known.set(view, string(text)));
  }
  return known.get(view)!;
}

/** A query that runs once has just one set of parameters, so its facts need no key. */
export function hasParameterKey({ signature }: Signed, { live }: Runtime): boolean {
  return live && signature.names.length > 0;
}
