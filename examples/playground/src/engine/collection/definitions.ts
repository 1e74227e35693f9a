import { writeRoots } from "livedag";
import { showKey } from "../../../../../repl/portable";
import type { Collection } from "./collection";

/** A view, a rule, a check or a parameter. */
export interface Definition {
  readonly kind: string;
  readonly name: string;
  /** The statements that make it. */
  readonly text: string;
  /** The statement that drops it, if there is one. */
  readonly drop?: string;
}

export function definitionsOf({ session: { definitions }, parameters }: Collection): Definition[] {
  const named = (["view", "rule", "check"] as const).flatMap((kind) =>
    definitions.names(kind).map((name) => {
      const own = definitions.list(kind).filter((each) => each.name === name);
      const drop = `un${kind} ${kind === "view" ? own[0].body.replace(/\s*\([^]*/, "") : showKey(name)}`;
      return { kind, name, text: own.map(({ text }) => text).join("\n"), drop };
    }),
  );
  const values = Object.entries(parameters).map(([name, value]) => {
    return { kind: "param", name, text: `param ${name}: ${value}` };
  });
  return [...named, ...values];
}

/** A script that makes the collection again, here or in the shell. */
export function scriptOf(collection: Collection): File {
  const { store } = collection;
  const roots = Array.from(store.keys(), (key) => [key, store.get(key)!] as const);
  const definitions = definitionsOf(collection).map(({ text }) => `${text}\n`);
  return new File([...definitions, "begin\n", writeRoots(roots, "dag"), "commit\n"], "collection.dag");
}
