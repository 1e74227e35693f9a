import { whatComes } from "./continuation";
import { Splitter } from "./splitter";
import type { Statement } from "./statement";

/** The most bytes of a character in UTF-8 that can come before its last. */
const LEADING_BYTES = 3;

/** Turns the bytes of a script into statements as they arrive, so that a pipe need not end before they run. */
export class ScriptReader {
  private readonly splitter: Splitter;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  /** What may be the start of a character. It waits here, as a decoder that fails would lose it. */
  private held: Uint8Array = new Uint8Array();
  private unfinishedLine = "";
  /** Whether the text so far ends in CR, so that an LF would be part of the same line break. */
  private afterReturn = false;

  constructor(file: string) {
    this.splitter = new Splitter(file);
  }

  /** Whether the text so far ends in the middle of a line. */
  get inLine(): boolean {
    return this.unfinishedLine !== "";
  }

  /** The statements that `chunk` shows to be whole. The last one waits for the next line, for `pause` or for `end`. */
  push(chunk: Uint8Array | string): Generator<Statement> {
    if (typeof chunk === "string") return this.split(chunk);
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let end = bytes.length;
    while (end > bytes.length - LEADING_BYTES && bytes[end - 1] >= 0x80) end--;
    this.held = bytes.subarray(end);
    return this.split(end > 0 ? this.decode(bytes.subarray(0, end), true) : "");
  }

  /** For when no more input is ready: the last statement, if it is finished and no clause for it has begun to arrive. */
  pause(): Statement[] {
    const next = whatComes(this.unfinishedLine);
    return next === "clause" || next === "part" ? [] : this.splitter.release();
  }

  /** The statements that are left when the script ends, finished or not. */
  *end(): Generator<Statement> {
    yield* this.split(this.decode(this.held, false));
    yield* this.splitter.push(this.unfinishedLine);
    yield* this.splitter.end();
  }

  private *split(piece: string): Generator<Statement> {
    if (piece === "") return;
    const text = (this.afterReturn && piece[0] === "\n" ? piece.slice(1) : piece).replace(/\r\n?/g, "\n");
    this.afterReturn = piece.endsWith("\r");
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      const whole = this.splitter.push(this.unfinishedLine + text.slice(start, end));
      this.unfinishedLine = "";
      for (const statement of whole) yield statement;
    }
    this.unfinishedLine += text.slice(start);
  }

  /** UTF-16 by its byte-order mark; otherwise UTF-8, until the bytes prove to be something else. */
  private decode(bytes: Uint8Array, more: boolean): string {
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    this.decoder ??= new TextDecoder(encoding, { fatal: encoding === "utf-8" });
    try {
      return this.decoder.decode(bytes, { stream: true }) + (more ? "" : this.decoder.decode());
    } catch {
      // Unless it streams, some releases of Node 20 decode this as Latin-1.
      this.decoder = new TextDecoder("windows-1252");
      return this.decoder.decode(bytes, { stream: true });
    }
  }
}

/** The statements of a script that is at hand whole. */
export function* statementsOf(file: string, script: Uint8Array | string): Generator<Statement> {
  const reader = new ScriptReader(file);
  yield* reader.push(script);
  yield* reader.end();
}

/** The statements of the texts after `-e`. Each is a script of its own, unless it starts with a clause for the one before. */
export function* statementsOfOptions(texts: readonly string[]): Generator<Statement> {
  for (let first = 0, next = 1; first < texts.length; first = next++) {
    while (next < texts.length && ["clause", "nothing"].includes(whatComes(texts[next]))) next++;
    yield* statementsOf(texts.length > 1 ? `<-e ${first + 1}>` : "<-e>", texts.slice(first, next).join("\n"));
  }
}
