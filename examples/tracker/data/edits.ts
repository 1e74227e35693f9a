// All the ways to change issues. An edit is plain data, so it can be sent. The browser applies it to show it at once, and
// whoever stores it applies it again, to the issues as they are by then.
import * as v from "valibot";
import { BLOCKS, NEWEST_SAMPLES } from "./queries";
import { MOST_SAMPLES, samples } from "./samples";
import { Id, type Issue, Name, type NewIssue, Status, type Tx } from "./schema";

const SampleCount = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_SAMPLES));

export const Edit = v.variant("kind", [
  v.object({ kind: v.literal("add"), id: Id, title: Name }),
  v.object({ kind: v.literal("delete"), id: Id }),
  // `from` is the value that the person saw.
  v.object({ kind: v.literal("title"), id: Id, from: v.string(), to: Name }),
  v.object({ kind: v.literal("notes"), id: Id, from: v.string(), to: v.string() }),
  v.object({ kind: v.literal("status"), id: Id, from: Status, to: Status }),
  v.object({ kind: v.literal("label"), id: Id, label: Name }),
  v.object({ kind: v.literal("unlabel"), id: Id, label: Name }),
  v.object({ kind: v.literal("block"), id: Id, blocker: Id }),
  v.object({ kind: v.literal("unblock"), id: Id, blocker: Id }),
  v.object({ kind: v.literal("add samples"), batch: Id, count: SampleCount }),
  v.object({ kind: v.literal("remove samples"), count: SampleCount }),
]);
export type Edit = v.InferOutput<typeof Edit>;

/** An edit that does not fit the issues as they are. Its message is for the person who made it. */
export class Refusal extends Error {}

/** The root that holds the highest number ever given out. */
const LAST_NUMBER = "last-id";

export function apply(tx: Tx, edit: Edit): void {
  switch (edit.kind) {
    case "add":
      return add(tx, () => [{ id: edit.id, title: edit.title }]);
    case "delete":
      return remove(tx, edit.id);
    case "title":
    case "notes":
    case "status":
      return change(tx, edit.id, (issue) => {
        if (issue[edit.kind] !== edit.from && issue[edit.kind] !== edit.to)
          throw new Refusal(
            `Someone else has changed the ${edit.kind} of #${issue.number}, so your edit is not saved.`,
          );
        Object.assign(issue, { [edit.kind]: edit.to });
      });
    case "label":
      return change(tx, edit.id, ({ labels }) => labels.includes(edit.label) || labels.push(edit.label));
    case "unlabel":
      return change(tx, edit.id, (issue) => (issue.labels = issue.labels.filter((each) => each !== edit.label)));
    case "block":
      return block(tx, edit.id, edit.blocker);
    case "unblock":
      return change(tx, edit.id, (issue) => (issue.blockedBy = issue.blockedBy.filter((id) => id !== edit.blocker)));
    case "add samples":
      return add(tx, (first) => samples(edit.batch, edit.count, first));
    case "remove samples":
      for (const { values } of tx.find(NEWEST_SAMPLES, { count: edit.count })) remove(tx, values.id);
  }
}

/** Stores the issues that `make` gives, and numbers them from `first` on. */
function add(tx: Tx, make: (first: number) => NewIssue[]): void {
  const issues = tx.collection("Issue");
  let last = Number(tx.get(LAST_NUMBER)?.toJS() ?? 0);
  for (const issue of make(last + 1)) {
    if (issues.has(issue.id)) throw new Refusal("There is an issue with this id already.");
    issues.put({ ...issue, number: ++last });
  }
  tx.put(LAST_NUMBER, last);
}

function existing(tx: Tx, id: string): Issue {
  const issue = tx.collection("Issue").get(id);
  if (!issue) throw new Refusal("That issue has been deleted, so your edit is not saved.");
  return issue;
}

function change(tx: Tx, id: string, edit: (issue: Issue) => unknown): void {
  existing(tx, id);
  tx.collection("Issue").update(id, (issue) => {
    edit(issue);
    issue.sample = false;
  });
}

/** The check and the write are one transaction, so not even two people at once can make a cycle. */
function block(tx: Tx, id: string, blocker: string): void {
  const [waiting, blocking] = [existing(tx, id), existing(tx, blocker)];
  if (blocker === id) throw new Refusal("An issue cannot block itself.");
  if (tx.count(BLOCKS, { blocker: id, id: blocker }) > 0)
    throw new Refusal(`#${blocking.number} already waits for #${waiting.number}, so it cannot block it.`);
  change(tx, id, ({ blockedBy }) => blockedBy.includes(blocker) || blockedBy.push(blocker));
}

function remove(tx: Tx, id: string): void {
  tx.modify("Issue{blockedBy: [..., ?link @ $id, ...]} at root delete ?link", { id });
  tx.collection("Issue").delete(id);
}
