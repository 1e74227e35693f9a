import type { Output } from "../display/output";
import type { Database } from "./database";

/** Says when `database` stops getting others' commits, and when it gets them again, for as long as it is open. */
export function reportStaleness(database: Database, output: Output): void {
  let behind = false;
  database.behind$.subscribe((error) => {
    if (error) output.warn(`Answers and watchers may be out of date. ${error.reason}`);
    else if (behind) output.note("Answers and watchers are up to date again.");
    behind = error !== undefined;
  });
}
