import { ReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { ScriptReader } from "./reader";
import type { Statement } from "./statement";

/** Programs write long output in blocks of this size, or a multiple of it, wherever the lines end. */
const BLOCK = 4096;
/** How long the writer of a pipe gets to go on, if its last write was cut off. It may have been waiting for room. */
const CUT_OFF_MS = 100;

/**
 * The statements of a script that arrives as a stream, in runs. All input that is ready is read before the last statement
 * is given out, since a clause may follow it. But the writer of a pipe may be waiting for an answer, and is not waited for.
 */
export async function* statementsFrom(file: string, stream: Readable): AsyncGenerator<Iterable<Statement>> {
  const reader = new ScriptReader(file);
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  // All of a file is ready, however long a read takes.
  const isFile = stream instanceof ReadStream;
  /** Whether the chunk was waited for. It is then all that the pipe held a moment ago. */
  let isFresh = true;
  for (let next = await chunks.next(); !next.done;) {
    const statements = [...reader.push(next.value)];
    if (statements.length > 0) yield statements;
    const isCutOff = next.value.length % BLOCK === 0 || reader.inLine;
    // To look at the pipe again would cost a program that sends one statement at a time more than the statement does.
    const mayHaveMore = !isFresh || statements.length > 0 || isCutOff;
    const coming = mayHaveMore ? chunks.next() : undefined;
    let hasCome = false;
    coming?.then(
      () => (hasCome = true),
      () => {},
    );
    if (!isFile && !(coming && (await isReady(coming, isCutOff ? CUT_OFF_MS : 0)))) yield reader.pause();
    isFresh = !hasCome && stream.readableLength === 0;
    next = await (coming ?? chunks.next());
  }
  yield reader.end();
}

function isReady(chunk: Promise<unknown>, patienceMs: number): Promise<boolean> {
  async function look(): Promise<boolean> {
    if (patienceMs > 0) await sleep(patienceMs);
    // The event loop polls for input once between two turns.
    await nextTurn();
    await nextTurn();
    return false;
  }
  return Promise.race([chunk.then(() => true), look()]);
}
