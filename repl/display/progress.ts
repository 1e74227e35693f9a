import type { Output, Overlay } from "./output";
import { counted, escaped, shortened } from "./text";

/** Work that ends sooner than this shows no bar. */
const QUIET_MS = 300;
const FRAME_MS = 100;
const BAR = 24;

/** A bar on the terminal's last line. Where standard error is no terminal, it shows nothing. */
export class Progress implements Overlay {
  private due = this.output.statusLine ? Date.now() + QUIET_MS : Infinity;
  private line = "";

  constructor(
    private readonly output: Output,
    private readonly noun = "root",
  ) {}

  update(file: string, fraction: number, count: number): void {
    if (this.due === Infinity || Date.now() < this.due) return;
    this.due = Date.now() + FRAME_MS;
    // A pipe has no size to measure against.
    const done = fraction >= 0 && fraction <= 1 ? fraction : 0;
    const bar = "█".repeat(Math.round(done * BAR)).padEnd(BAR, "░");
    const line = `${bar} ${String(Math.floor(done * 100)).padStart(3)}%  ${counted(count, this.noun)}  ${file}`;
    this.line = shortened(escaped(line).replaceAll("\n", " "), this.output.statusLine!.columns - 1);
    this.output.overlay = this;
    this.show();
  }

  end(): void {
    if (this.output.overlay !== this) return;
    this.output.overlay = undefined;
    this.hide();
  }

  show(): void {
    this.output.statusLine!.write(`\r${this.line}\x1b[K`);
  }

  hide(): void {
    this.output.statusLine!.write("\r\x1b[K");
  }
}
