import { modify, optimistic, paths, schemas, search } from "livedag/features";
import type { Connection } from "livedag/indexeddb";
import type { Observable } from "rxjs";
import type { Edit } from "../data/edits";
import type { schema, Tx } from "../data/schema";

/** What the page needs beyond the lean build. */
export const features = [schemas, optimistic, modify, search, paths];

/** Where the issues are kept: in this browser, or on a server. */
export interface Backend {
  /** What the page reads: the saved issues, with this tab's unsaved edits on top. */
  readonly db: Tx | Connection<typeof schema>;
  /** Why the page may be out of date, or `undefined` while it is not. */
  readonly trouble$: Observable<string | undefined>;
  /** Shows an edit at once, and resolves when it is saved. If it is refused, it is taken back, and this rejects. */
  save(edit: Edit): Promise<void>;
}

/** Samples are not shown before they are saved. That would make each of them twice, and they have a progress bar. */
export const showsAtOnce = ({ kind }: Edit): boolean => kind !== "add samples" && kind !== "remove samples";
