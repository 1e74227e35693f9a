// The server that syncs browsers. It applies the edits that they post, and pushes each commit to all of them.
// It has no accounts, which is why it listens on loopback only.
import type { IncomingMessage, ServerResponse } from "node:http";
import { LivedagError, type ReadonlyStore } from "livedag";
import { connect } from "livedag/postgres";
import { openStore } from "livedag/sqlite";
import * as v from "valibot";
import { apply, Refusal } from "../data/edits";
import { schema, type Tx } from "../data/schema";
import { Post, type Push } from "./messages";

const MOST_BODY_BYTES = 1_000_000;
/** A tab that has left this much of its pushes unread is cut off. It starts afresh when it wakes. */
const MOST_UNREAD_BYTES = 100_000_000;

/** Both a store in SQLite and a connection to PostgreSQL are this. */
interface Database extends ReadonlyStore {
  transact(work: (tx: Tx) => void): void | Promise<void>;
}

type Route = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

/** Opens the database at a PostgreSQL URL or in a SQLite file, and gives the routes that serve it. */
export async function openRoutes(place: string): Promise<Record<string, Route>> {
  const db: Database = place.includes("://")
    ? await connect(place, { schema })
    : openStore(place, { schema, history: 0 });
  return {
    "GET /events": (_, response) => pushCommits(db, response),
    "POST /edits": async (request, response) => {
      const [status, text] = await answerTo(db, request);
      response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(text);
    },
  };
}

function pushCommits(db: Database, response: ServerResponse): void {
  function push(message: Push): void {
    if (response.writableLength > MOST_UNREAD_BYTES) response.destroy();
    else response.write(`data: ${JSON.stringify(message)}\n\n`);
  }
  response.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
  // Reads are synchronous, so no commit can come between the first push and the subscription.
  push({ all: true, roots: Array.from(db.keys(), (key) => [key, String(db.get(key))]) });
  const subscription = db.changes$.subscribe({
    next: ({ changes }) =>
      push({ all: false, roots: changes.map(({ key, after }) => [key, after?.toString() ?? null]) }),
    error: () => response.destroy(),
  });
  response.on("close", () => subscription.unsubscribe());
}

async function answerTo(db: Database, request: IncomingMessage): Promise<[status: number, text?: string]> {
  // A page of another site cannot send this type without asking first, and is never told yes.
  if (!/^application\/json\b/.test(request.headers["content-type"] ?? "")) return [415, "An edit is sent as JSON."];
  const body = await bodyOf(request);
  if (body === undefined) return [413, "That is too long to be saved: an edit may have 1 MB."];
  const post = v.safeParse(v.pipe(v.string(), v.parseJson(), Post), body);
  if (!post.success) return [400, `That is no valid edit: ${v.summarize(post.issues)}`];
  try {
    await db.transact((tx) => applyOnce(tx, post.output));
    return [204];
  } catch (error) {
    if (error instanceof Refusal) return [409, error.message];
    if (error instanceof LivedagError && error.code === "invalid") return [400, error.reason];
    // The database has failed. Whether or not it has stored the edit, the tab may send it again.
    console.error(String(error));
    return [503, "The database has failed."];
  }
}

/** The serial is stored in the same commit as the edit. So a repeat is known as one, even after a crash. */
function applyOnce(tx: Tx, { sender, serial, edit }: Post): void {
  const senders = tx.collection("Sender");
  if (serial <= (senders.get(sender)?.applied ?? 0)) return;
  apply(tx, edit);
  senders.put({ id: sender, applied: serial });
}

/** `undefined` if it is too long. The rest is still read, or the browser would not get to see the answer. */
async function bodyOf(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) if ((size += chunk.length) <= MOST_BODY_BYTES) chunks.push(chunk);
  return size <= MOST_BODY_BYTES ? Buffer.concat(chunks).toString() : undefined;
}
