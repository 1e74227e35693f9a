// What an issue is, and all the ways to change one. Each function runs inside a transaction.
import type { Store } from "livedag";
import { prefixesOf } from "./words";

export const STATUSES = ["todo", "doing", "done"] as const;
export type Status = (typeof STATUSES)[number];

export interface Issue {
  id: number;
  title: string;
  notes: string;
  status: Status;
  labels: string[];
  /** The ids of the issues that must be done first. */
  blockedBy: number[];
  /** How the title's words begin. The store indexes every value, so a search looks these up and reads no other issue. */
  prefixes: string[];
}

const keyOf = (id: number): string => `issue/${id}`;

/** Stores a new issue, and gives its id. */
export function addIssue(tx: Store, title: string, fields: Partial<Issue> = {}): number {
  const id = Number(tx.get("last-id")?.toJS() ?? 0) + 1;
  const issue: Issue = {
    notes: "",
    status: "todo",
    labels: [],
    blockedBy: [],
    ...fields,
    id,
    title,
    prefixes: prefixesOf(title),
  };
  tx.put("last-id", id);
  tx.put(keyOf(id), issue);
  return id;
}

export function editIssue(tx: Store, id: number, edit: (issue: Issue) => unknown): void {
  tx.update(keyOf(id), edit);
}

export function renameIssue(tx: Store, id: number, title: string): void {
  editIssue(tx, id, (issue) => Object.assign(issue, { title, prefixes: prefixesOf(title) }));
}

export function addLabel(tx: Store, id: number, label: string): void {
  editIssue(tx, id, ({ labels }) => labels.includes(label) || labels.push(label));
}

export function removeLabel(tx: Store, id: number, label: string): void {
  editIssue(tx, id, (issue) => (issue.labels = issue.labels.filter((each) => each !== label)));
}

/** The check and the write are one transaction, so not even two tabs can make a cycle. */
export function addBlocker(tx: Store, id: number, blocker: number): void {
  if (!tx.has(keyOf(blocker))) throw new Error(`There is no issue #${blocker}.`);
  if (blocker === id) throw new Error("An issue cannot block itself.");
  if (tx.count("waitsFor($blocker, $id, _)", { blocker, id }) > 0) {
    throw new Error(`#${blocker} already waits for #${id}, so it cannot block it.`);
  }
  editIssue(tx, id, ({ blockedBy }) => blockedBy.includes(blocker) || blockedBy.push(blocker));
}

export function removeBlocker(tx: Store, id: number, blocker: number): void {
  editIssue(tx, id, (issue) => (issue.blockedBy = issue.blockedBy.filter((each) => each !== blocker)));
}

export function deleteIssue(tx: Store, id: number): void {
  for (const { values } of tx.find("{id: ?waiting, blockedBy: [..., $id, ...]} at root", { id })) {
    removeBlocker(tx, values.waiting as number, id);
  }
  tx.delete(keyOf(id));
}
