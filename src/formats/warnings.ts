import { LivedagError, quote, type Spot } from "../dag/error";

/** How many warnings of one code a file gets in full. The others are only counted. */
const IN_FULL = 5;

/** What the readers of one file have guessed or dropped, on its way to `onWarning`. */
export class Warnings {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly onWarning: ((warning: LivedagError) => void) | undefined,
  ) {}

  /** Whether anybody listens. If not, a reader can skip the work of looking for what to warn of. */
  get wanted(): boolean {
    return this.onWarning !== undefined;
  }

  /** The file's name, as it stands in a sentence. */
  get fileName(): string {
    return quote(this.file);
  }

  /** Gives a warning. A file may have a million of one kind, so the place is only worked out if it is shown. */
  add(code: string, reason: string, hint?: string, place?: () => Spot): void {
    if (!this.onWarning) return;
    const count = (this.counts.get(code) ?? 0) + 1;
    this.counts.set(code, count);
    if (count <= IN_FULL) this.onWarning(new LivedagError(code, reason, { at: place?.(), hint }));
  }

  /** Says how many were held back, once the file has been read. */
  finish(): void {
    for (const [code, count] of this.counts) {
      const more = count - IN_FULL;
      if (more <= 0) continue;
      const reason = `The file ${this.fileName} has ${more} more warning${more > 1 ? "s" : ""} of the kind ${code}.`;
      this.onWarning!(new LivedagError(code, reason));
    }
  }
}
