// Made-up issues, the same on every machine.
import type { NewIssue, Status } from "./schema";

/** One edit adds or removes at most this many, which is quick enough for the page to go on answering. */
export const MOST_SAMPLES = 500;

const list = (text: string): string[] => text.split(", ");

const VERBS = list("Fix, Speed up, Document, Test, Redesign, Simplify, Translate, Remove, Cache, Validate, Log, Retry");
const THINGS = list(
  "login form, search box, CSV export, invoice list, dark theme, calendar, file upload, password reset, " +
    "notifications, billing page, keyboard shortcuts, audit trail, image gallery, webhooks, onboarding tour, " +
    "date picker, sidebar, comments, API tokens, PDF preview, shopping cart, usage charts, invitations, backups",
);
const PLACES = list(
  "on phones, in Safari, when offline, for admins, after a timeout, in large projects, on slow networks, " +
    "for guests, during a migration, in print, behind a proxy, at midnight, with emoji, on first run",
);
const LABELS = list("bug, bug, bug, feature, feature, design, docs, performance, security");
const STATUSES: Status[] = ["todo", "todo", "todo", "doing", "done", "done"];
/** A sample is blocked only by samples among this many before it. */
const NEARBY = 12;

/** Their ids start with `batch`. All else about them follows from `seed`, a positive integer. */
export function samples(batch: string, count: number, seed: number): NewIssue[] {
  const below = (bound: number): number => (seed = (seed * 48271) % 2147483647) % bound;
  const pick = <T>(items: T[]): T => items[below(items.length)];
  const some = <T>(times: number, make: () => T): T[] => [...new Set(Array.from({ length: times }, make))];
  const ids = Array.from({ length: count }, (_, i) => `${batch}-${i}`);
  return ids.map((id, i) => {
    const recent = ids.slice(Math.max(0, i - NEARBY), i);
    return {
      id,
      blockedBy: i === 0 ? [] : some(pick([0, 0, 0, 1, 1, 2]), () => pick(recent)),
      status: pick(STATUSES),
      labels: some(below(3), () => pick(LABELS)),
      title: `${pick(VERBS)} the ${pick(THINGS)} ${pick(PLACES)}`,
      sample: true,
    };
  });
}
