import { literal } from "./bytea";
import type { Session } from "./session";

/** The lengths of scripts, in characters. */
const [SHORTEST, FIRST, LONGEST] = [8 << 10, 64 << 10, 1 << 20];
/** A script is sized to take this share of the time for which the server may be silent. */
const SHARE = 1 / 8;

/**
 * Sends the statements of one transaction in scripts that are sized to the speed of the link. The system's buffers
 * hide how far an upload has come, so the server's answer to each script is the only sign that it is alive.
 */
export class Upload {
  /** How long the next script should be. */
  length = FIRST;
  private pieces = 0;

  constructor(private readonly session: Session) {}

  /** Whether `bytes` are too many to stand in a script. */
  isLarge(bytes: Uint8Array): boolean {
    return 2 * bytes.length > this.length;
  }

  /** Sends `bytes` ahead, into settings that last for the transaction. Gives their value, for the next `run`. */
  async sendAhead(bytes: Uint8Array): Promise<string> {
    const first = this.pieces;
    for (let start = 0; start < bytes.length;) {
      const piece = bytes.subarray(start, start + (this.length >> 1));
      await this.timed(`SET LOCAL livedag.piece${this.pieces++} = ${literal(piece)}`);
      start += piece.length;
    }
    return `(SELECT string_agg(current_setting('livedag.piece' || n)::bytea, ''::bytea ORDER BY n)
      FROM generate_series(${first}, ${this.pieces - 1}) AS n)`;
  }

  async run(script: string): Promise<void> {
    await this.timed(script);
    this.pieces = 0;
  }

  private async timed(script: string): Promise<void> {
    const start = performance.now();
    await this.session.run(script);
    // A short script tells of the distance to the server, and not of the link's speed.
    if (script.length < this.length / 2) return;
    const fitting = (script.length * SHARE * this.session.patience) / (performance.now() - start);
    this.length = Math.ceil(Math.max(SHORTEST, Math.min(fitting, 4 * this.length, LONGEST)));
  }
}
