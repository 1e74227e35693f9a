import type { Change } from "../../../src/index";
import { counted } from "../../display/text";
import { showKey } from "../../script/spelling";
import type { Command } from "../command";

function ending(name: "commit" | "rollback", summary: string): Command {
  return {
    name,
    summary,
    examples: ["begin", "put a: 1", name, "count _"],
    run({ database }, statement) {
      statement.end();
      if (database.depth === 0) throw statement.error("no-transaction", "No transaction is open.", "begin opens one");
      return database.end(name);
    },
  };
}

function undoCommand(name: "undo" | "redo", summary: string): Command {
  return {
    name,
    summary,
    details: "Each is a new commit, so watchers see it. The last 100 commits can be undone.",
    examples: ["put a: 1", "put a: 2", "undo", "get a", "redo", "get a"],
    async run(session, statement) {
      statement.end();
      const changes = await session.database.undoOrRedo(name);
      if (changes) session.confirm(`${name === "undo" ? "Undone" : "Redone"}: ${summaryOf(changes)}.`);
      else session.output.warn(`There is nothing to ${name}.`);
    },
  };
}

/** "removed area", "restored 2 roots, changed 1 root". */
function summaryOf(changes: readonly Change[]): string {
  const fate = ({ before, after }: Change): string => (!after ? "removed" : before ? "changed" : "restored");
  if (changes.length === 1) return `${fate(changes[0])} ${showKey(changes[0].key)}`;
  const counts = new Map<string, number>();
  for (const change of changes) counts.set(fate(change), (counts.get(fate(change)) ?? 0) + 1);
  return Array.from(counts, ([fate, count]) => `${fate} ${counted(count, "root")}`).join(", ") || "no root differs";
}

/** The statements that group commits, and take them back. */
export const TRANSACTIONS: Command[] = [
  {
    name: "begin",
    summary: "open a transaction",
    details: "Reads see its writes at once, and watchers see their net effect at the commit. Transactions nest.",
    examples: ["watch g(?x)", "begin", "put a: g(1)", "put a: g(2)", "commit"],
    run({ database }, statement) {
      statement.end();
      database.begin();
    },
  },
  ending("commit", "make the transaction's writes one commit"),
  { ...ending("rollback", "drop the transaction's writes"), knownAs: ["abort"] },
  undoCommand("undo", "take back the last commit"),
  undoCommand("redo", "make the last undone commit again"),
];
