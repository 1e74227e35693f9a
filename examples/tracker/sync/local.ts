import { connect } from "livedag/indexeddb";
import { map } from "rxjs";
import { apply } from "../data/edits";
import { migrate } from "../data/migration";
import { schema, type Tx } from "../data/schema";
import { type Backend, features, showsAtOnce } from "./backend";

/** Keeps the issues in IndexedDB, which the tabs of one browser share. */
export async function openLocal(): Promise<Backend> {
  const db = await connect("livedag-tracker", { schema, features });
  await db.transact(migrate);
  return {
    db,
    trouble$: db.behind$.pipe(map((error) => error?.reason)),
    async save(edit) {
      const work = (tx: Tx): void => apply(tx, edit);
      await (showsAtOnce(edit) ? db.optimistic(work).confirm() : db.transact(work));
    },
  };
}
