import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { formatOf, LivedagError } from "../../src/index";
import type { Session } from "../session";

/** For each session, the file that it has last been kept from overwriting. */
const refused = new WeakMap<Session, string>();

/**
 * Warns before a program is exported over the file that it was read from, since a tree has no comments and no layout.
 * A script goes on. A person at the prompt can still choose, and must give the command again.
 */
export function warnOfOverwriting(session: Session, file: string): void {
  const { reader } = session.database;
  if (formatOf(file) !== "estree" || !statSync(file, { throwIfNoEntry: false })?.size) return;
  // Whether by --load or by --code, and in whichever session, a program's key ends in its file's name.
  if (![...reader.keys()].some((key) => basename(key) === basename(file))) return;
  const reason = `Exporting over ${file} loses its comments and its layout, which a syntax tree does not hold.`;
  if (!session.prompted) return session.output.warn(`${reason} .write keeps them.`);
  if (refused.get(session) === resolve(file)) return void refused.delete(session);
  refused.set(session, resolve(file));
  throw new LivedagError("would-overwrite", reason, {
    hint: "nothing is written; .write keeps them, and to go ahead, give the command again",
  });
}
