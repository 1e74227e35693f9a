import { LivedagError } from "../error";

/** The longest string that V8 makes, less a margin. */
const MAX_LENGTH = 500_000_000;

/** A text that is written in many small parts. They are joined as it grows, or they would take far more memory. */
export class TextBuffer {
  length = 0;
  private readonly chunks: string[] = [];
  private parts: string[] = [];

  write(part: string): void {
    this.length += part.length;
    if (this.length > MAX_LENGTH) {
      throw new LivedagError("text-limit", "The text passes the limit of 500 million characters.");
    }
    if (this.parts.push(part) < 4096) return;
    this.chunks.push(this.parts.join(""));
    this.parts = [];
  }

  text(): string {
    return this.chunks.join("") + this.parts.join("");
  }
}
