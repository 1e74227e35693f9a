import type { ReadonlyStore } from "../../src/index";
import { MEMORY } from "../database/database";
import { andSaved, counted } from "../display/text";
import type { Database } from "../database/database";

/** The first lines at a prompt: what is open, and something to try on it. */
export function banner(version: string, { name, reader }: Database, saved: number): string {
  return [
    `livedag ${version}, with ${counted(reader.size, "root")}${andSaved(saved)} in ${name === MEMORY ? "memory" : name}.`,
    ".help lists the commands, Tab completes, and Ctrl-D leaves.",
    `Try: ${suggestion(reader)}`,
  ].join("\n");
}

/** A statement that shows something in this store. */
function suggestion(store: ReadonlyStore): string {
  if (store.size === 0) return "put kinetic: m * v^2 / 2    and then: find ?base ^ 2";
  const hasRows = (query: string): boolean => store.find(query, undefined, { limit: 1 }).length > 0;
  const power = "?base ^ 2";
  if (hasRows(power)) return `find ${power}`;
  const { kind } = store.get(store.keys().next().value!)!;
  return kind === "call" ? "count ?head(...) by ?head" : kind === "record" ? ".schema" : "find _ at root";
}
