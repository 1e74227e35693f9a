// The work for live queries: tasks, a query for each of the first few owners, and writes that reassign a task.
import { median } from "../harness/measure";
import { random } from "./random";

const TASKS_AN_OWNER = 10;
/** Owners from this one on are never watched. */
const FIRST_UNWATCHED = 1000;
const [WARM_WRITES, TIMED_WRITES] = [4000, 4000];

interface Task {
  id: number;
  title: string;
  owner: number;
  status: string;
  priority: number;
}

export interface Size {
  readonly records: number;
  readonly watchers: number;
}

/** Subscribes to the tasks of one owner. `notify` is for each that comes or goes, and for those that are there. */
export type Watch = (owner: number, notify: (sign: "+" | "-", id: number | string) => void) => unknown;

/** A database that holds the tasks. */
interface Subject {
  readonly watch: Watch;
  assign(id: number, owner: number): unknown;
}

export interface Notified {
  readonly micros: number;
  readonly initial: string[];
  readonly heard: string[];
  readonly expected: string[];
}

const ownerOf = (id: number): number => Math.floor(id / TASKS_AN_OWNER);

export function tasks(count: number): Task[] {
  const { below, pick } = random(2);
  return Array.from({ length: count }, (_, id) => ({
    id,
    title: `Task ${id}`,
    owner: ownerOf(id),
    status: pick(["open", "started", "done"]),
    priority: below(5),
  }));
}

/**
 * Gives a random unwatched task to a watched owner and takes it back, again and again. So each write changes one row of
 * one query, however many records and watchers there are. Gives the median microseconds from a write to its
 * notification, and all that was notified. What a database still has to do after that is awaited off the clock.
 */
export async function timeWrites({ records, watchers }: Size, database: Subject): Promise<Notified> {
  const heard: string[] = [];
  let heardAt: number | undefined;
  for (let owner = 0; owner < watchers; owner++) {
    await database.watch(owner, (sign, id) => {
      heardAt ??= performance.now();
      heard.push(`${owner} ${sign}${id}`);
    });
  }
  const initial = heard.splice(0).sort();

  const { below } = random(3);
  const first = FIRST_UNWATCHED * TASKS_AN_OWNER;
  const times: number[] = [];
  const expected: string[] = [];
  const write = async (id: number, owner: number): Promise<void> => {
    heardAt = undefined;
    const start = performance.now();
    await database.assign(id, owner);
    times.push(1000 * (heardAt! - start));
  };
  while (times.length < WARM_WRITES + TIMED_WRITES) {
    const [id, owner] = [first + below(records - first), below(watchers)];
    await write(id, owner);
    await write(id, ownerOf(id));
    expected.push(`${owner} +${id}`, `${owner} -${id}`);
  }
  return { micros: median(times.slice(WARM_WRITES)), initial, heard, expected };
}
