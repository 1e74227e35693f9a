import { fstatSync, writeSync } from "node:fs";
import { LivedagError } from "../../src/index";
import { fileError } from "../disk/file-error";
import { throwIfInterrupted, type Interrupt, isInterruption } from "../interruption";
import { withoutPasswords } from "../secrets";
import { DIM, paintFor, RED, type Style, YELLOW } from "./colour";
import type { Output, Overlay, Screen, StatusLine } from "./output";
import { escaped, wrapped } from "./text";

const [STDOUT, STDERR] = [1, 2] as const;
const CHUNK = 1 << 16;

/** Whether a standard stream is a terminal. Node makes its streams on first use, so a pipe or file is spared that. */
export function isTerminal(fd: 0 | 1 | 2): boolean {
  return fstatSync(fd).isCharacterDevice() && process[(["stdin", "stdout", "stderr"] as const)[fd]].isTTY === true;
}

/**
 * Results go to standard output, and all else to standard error. Writes block: a slow reader then holds back even a
 * watcher, which runs inside a commit and cannot wait in any other way.
 */
export class StandardOutput implements Output {
  private readonly terminal = [false, isTerminal(STDOUT), isTerminal(STDERR)];
  readonly paint = paintFor(this.terminal[STDOUT]);
  private readonly paintNote = paintFor(this.terminal[STDERR]);
  overlay: Overlay | undefined;
  onClosed: () => void = () => process.exit();
  private buffer = "";

  constructor(private readonly interrupt: Interrupt) {}

  get screen(): Screen | undefined {
    if (!this.terminal[STDOUT]) return undefined;
    return { columns: process.stdout.columns || 80, rows: Math.max(5, (process.stdout.rows || 24) - 4) };
  }

  get statusLine(): StatusLine | undefined {
    if (!this.terminal[STDERR] || process.env.TERM === "dumb") return undefined;
    return { columns: process.stderr.columns || 80, write: (text) => process.stderr.write(text) };
  }

  line(text: string): void {
    this.buffer += text + "\n";
    if (this.buffer.length >= CHUNK) this.flush();
  }

  text(text: string): void {
    this.line(this.terminal[STDOUT] ? text.split("\t").map(escaped).join("\t") : text);
  }

  bytes(bytes: Uint8Array): void {
    this.flush();
    this.send(STDOUT, bytes);
  }

  flush(): void {
    const bytes = Buffer.from(this.buffer);
    this.buffer = "";
    if (bytes.length > 0) this.send(STDOUT, bytes);
  }

  note(text: string, style: Style = DIM): void {
    this.tell(this.styled(style, escaped(withoutPasswords(text))));
  }

  warn(text: string): void {
    this.note(text, YELLOW);
  }

  warning({ message }: LivedagError): void {
    this.warn(`warning: ${message}`);
  }

  error(error: unknown): void {
    if (isInterruption(error)) {
      this.buffer = "";
      return this.warn("Interrupted.");
    }
    const message = error instanceof LivedagError ? error.message : `Something went wrong: ${String(error)}`;
    const lines = escaped(withoutPasswords(message)).split("\n");
    const styleOf = (line: string): Style | undefined =>
      line.startsWith("hint: ") ? YELLOW : /^\S|^ +\^$/.test(line) ? RED : undefined;
    this.tell(lines.map((line) => this.styled(styleOf(line), line)).join("\n"));
  }

  private styled(style: Style | undefined, text: string): string {
    return this.paintNote(style, wrapped(text, this.terminal[STDERR] ? process.stderr.columns : undefined));
  }

  private tell(text: string): void {
    this.flush();
    this.send(STDERR, Buffer.from(text + "\n"));
  }

  private send(fd: number, bytes: Uint8Array): void {
    if (!this.terminal[fd]) return this.sendToFile(fd, bytes);
    const stream = fd === STDOUT ? process.stdout : process.stderr;
    this.overlay?.hide();
    for (let sent = 0; sent < bytes.length; sent += CHUNK) {
      if (sent > 0 && this.interrupt()) {
        stream.write("\n");
        throwIfInterrupted(this.interrupt);
      }
      stream.write(bytes.subarray(sent, sent + CHUNK));
    }
    this.overlay?.show();
  }

  private sendToFile(fd: number, bytes: Uint8Array): void {
    for (let sent = 0; sent < bytes.length;) {
      try {
        sent += writeSync(fd, bytes, sent);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // Another process may have made a shared pipe non-blocking.
        if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        else if (fd === STDERR) return;
        else if (code === "EPIPE" || code === "ECONNRESET") return this.onClosed();
        else throw fileError("write", "the output", error);
      }
    }
  }
}
