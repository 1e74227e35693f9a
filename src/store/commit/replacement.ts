import { quote } from "../../dag/error";
import { globPieces, globTest } from "../../dag/glob";
import { badArgument, checkEntries, type Entries, ownTerm } from "../arguments";
import type { Transactions } from "./transactions";

/** Makes the roots whose keys match `glob` be just `entries`, as one commit. It gets the user's arguments unchecked. */
export function replaceRoots(transactions: Transactions, glob: string, entries: Entries): void {
  if (typeof glob !== "string")
    throw badArgument("replace takes a glob for keys, and then the entries.", 'write replace("todo/*", entries)');
  const pairs = checkEntries("replace", entries);
  const matches = globTest(glob);
  transactions.run(() => {
    const given = new Set<string>();
    for (const [key, value] of pairs) {
      if (!matches(key)) {
        const hint = "a * stands for any run of characters, and a key that is given must match";
        throw badArgument(`The key ${quote(key)} lies outside the glob ${quote(glob)}.`, hint);
      }
      given.add(key);
      transactions.liveNodes.settle();
      transactions.replace(key, ownTerm(value));
    }
    const [prefix, ...rest] = globPieces(glob);
    const candidates = rest.length > 0 ? transactions.journal.keysStartingWith(prefix) : [prefix];
    for (const key of candidates) if (!given.has(key) && matches(key)) transactions.replace(key, undefined);
  });
}
