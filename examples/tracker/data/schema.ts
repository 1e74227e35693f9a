// What the tracker stores. The browser and the server check every commit against this, and it types their queries.
import type { Store } from "livedag";
import * as v from "valibot";

export const STATUSES = ["todo", "doing", "done"] as const;
export type Status = (typeof STATUSES)[number];

export const Status = v.picklist(STATUSES);
export const Id = v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/));
export const Name = v.pipe(v.string(), v.regex(/\S/, "It cannot be blank."));

const Issue = v.object({
  /** Made in the browser, so that edits can name an issue before the server has heard of it. */
  id: Id,
  /** What people call it, as in #3. It is a guess until the issue is saved. */
  number: v.number(),
  title: Name,
  notes: v.optional(v.string(), ""),
  status: v.optional(Status, "todo"),
  labels: v.optional(v.array(Name), []),
  /** The ids of the issues that must be done first. */
  blockedBy: v.optional(v.array(Id), []),
  /** Whether it is made up, and nobody has edited it. */
  sample: v.optional(v.boolean(), false),
});
export type Issue = v.InferOutput<typeof Issue>;
export type NewIssue = Omit<v.InferInput<typeof Issue>, "number">;

/** A tab that sends edits to the server, with the serial number of the last one that has been applied. */
const Sender = v.object({ id: Id, applied: v.number() });

export const schema = { Issue, Sender };
export type Tx = Store<typeof schema>;

export const newId = (): string => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
