import { constants, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { ReadStream } from "node:tty";

const CTRL_C = "\x03";
/** How often a running statement looks at the terminal. */
const POLL_MS = 20;

/**
 * The keys that the user types, and the Ctrl-C among them. The store is synchronous, so no event or signal handler
 * can run during a statement: `interrupted` reads the raw terminal itself, and keeps what was typed ahead.
 */
export class Keyboard {
  /** Typed, and not taken yet. */
  typed = "";
  /** Whether the terminal has gone away. */
  ended = false;
  /** Called when either of those changes, unless a statement is running. */
  onChange: () => void = () => {};
  private state: "idle" | "running" | "interrupted" = "idle";
  private nextPoll = 0;
  private readonly decoder = new StringDecoder();
  private readonly buffer = Buffer.alloc(4096);
  private readonly device = openTerminal();
  private readonly onSignal = (): void => this.receive(CTRL_C);

  constructor(private readonly stream: ReadStream) {
    const end = (): void => {
      this.ended = true;
      this.receive("");
    };
    stream.setRawMode(true);
    stream.on("data", (bytes: Buffer) => this.receive(this.decoder.write(bytes)));
    stream.on("end", end).on("error", end);
    process.on("SIGINT", this.onSignal);
  }

  /** Runs `work`, during which Ctrl-C is an interruption and no key. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    this.state = "running";
    // A Ctrl-C may have come in one piece with the statement's line.
    this.receive(this.typed.includes(CTRL_C) ? CTRL_C : "");
    try {
      return await work();
    } finally {
      this.state = "idle";
    }
  }

  /** Waits up to `ms` for more keys, and tells whether any came. */
  async hasMore(ms: number): Promise<boolean> {
    const { length } = this.typed;
    await sleep(ms);
    // A timer runs before the event loop polls for input.
    await nextTurn();
    return this.typed.length > length;
  }

  interrupted(): boolean {
    if (this.state === "running" && this.device !== undefined && Date.now() >= this.nextPoll) {
      this.nextPoll = Date.now() + POLL_MS;
      try {
        this.receive(this.decoder.write(this.buffer.subarray(0, readSync(this.device, this.buffer))));
      } catch {
        // Nothing has been typed.
      }
    }
    return this.state === "interrupted";
  }

  /** Gives the terminal back for a while, or takes it again. */
  setRaw(raw: boolean): void {
    if (!this.ended) this.stream.setRawMode(raw);
  }

  /** From here on Ctrl-C ends the process, so that a database that is slow to close cannot hold the user. */
  close(): void {
    this.setRaw(false);
    process.off("SIGINT", this.onSignal);
  }

  private receive(text: string): void {
    this.typed += text;
    if (this.state === "idle") return this.onChange();
    if (!text.includes(CTRL_C)) return;
    // What was typed before it was meant to follow a statement that ran to its end.
    this.typed = this.typed.slice(this.typed.lastIndexOf(CTRL_C) + 1);
    this.state = "interrupted";
  }
}

/** The terminal, for reads that do not wait. Windows has no such thing. */
function openTerminal(): number | undefined {
  try {
    return openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}
