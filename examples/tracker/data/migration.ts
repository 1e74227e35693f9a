import type { Tx } from "./schema";

/**
 * Converts the issues that a tracker without a schema has stored: records with no head under `issue/3`, whose id was their
 * number. It is one commit, which the schema checks, so it converts all of them or none. Run again, it finds nothing to do.
 */
export function migrate(tx: Tx): void {
  tx.modify(`
    ?old @ {id: ?number, blockedBy: ?blockers} at root from "issue/*"
    put concat("Issue/", ?number): Issue{
      id: concat(?number), number: ?number, title: ?old.title, notes: ?old.notes, status: ?old.status, labels: ?old.labels,
      blockedBy: all(?blocker in ?blockers select concat(?blocker)), sample: false
    }
    delete ?old`);
}
