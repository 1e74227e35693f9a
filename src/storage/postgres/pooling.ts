// A client needs one server process for as long as it is connected: its settings, its prepared statements and its
// LISTEN live there. A pooler in transaction or statement mode lends that process to other programs in between.
// No pooler tells its mode to an ordinary user, so it is found out here, by queries that leave nothing behind.
import { LivedagError } from "../../dag/error";
import type { Session } from "./session";

/** How many times the two connections take turns. Other programs' queries may hide the sharing in one round. */
const ROUNDS = 4;
/** How long a second connection must wait, while the first is served, to show that the pool is full. */
const [STARVED_MS, PAUSE_MS] = [1000, 50];

/** The server process that runs a session's next query. */
async function processOf(session: Session): Promise<number> {
  return Number((await session.run("SELECT pg_backend_pid()"))[0][0][0]);
}

/**
 * Tells whether `session` goes through a pooler, and refuses one that does not give it a server process of its own.
 * `another` makes a second session with the same URL.
 */
export async function checkPooling(session: Session, another: () => Session): Promise<"direct" | "pooled"> {
  const own = await processOf(session);
  // A server greets a client with the id of its process. A pooler makes one up.
  if (own === session.announcedProcess) return "direct";
  const other = another();
  let isOwn = false;
  try {
    await other.open();
    isOwn = await keepsProcess(session, own, other);
  } finally {
    other.close();
    // Close it, or the next try would find it alive and skip the set-up.
    if (!isOwn) session.close();
  }
  if (isOwn) return "pooled";
  const reason = `${session.place} is behind a pooler, such as PgBouncer, in transaction or statement mode.`;
  const hint =
    "livedag needs a session of its own: connect to the server itself, or to a pool with pool_mode = session";
  throw new LivedagError("cannot-open", reason, { hint });
}

/**
 * In session mode each connection has one process, which the other never gets. A pool that lends the process that was
 * used last gives both the same, and one that goes round gives a connection several.
 */
async function keepsProcess(session: Session, own: number, other: Session): Promise<boolean> {
  const others = new Set<number>();
  for (let round = 0; round < ROUNDS; round++) {
    const asked = processOf(other);
    // If the pool is full, a pooler that shared processes would serve the second connection before the first again.
    for (let waited = 0; !(await settlesWithin(asked, PAUSE_MS)); waited += PAUSE_MS) {
      if ((await processOf(session)) !== own) return false;
      if (waited >= STARVED_MS) return true;
    }
    others.add(await asked).add(await processOf(other));
    if (others.size > 1 || others.has(own) || (await processOf(session)) !== own) return false;
  }
  return true;
}

function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false);
    const settled = (): void => (clearTimeout(timer), resolve(true));
    promise.then(settled, settled);
  });
}
