const LONE_SURROGATE = /\p{Cs}/u;

/** Stored bytes that break the format. A back end turns it into an error that names the database. */
export class Damage extends Error {}

/** Writes the format's two primitives, whole numbers and texts, to a buffer that grows. */
export class ByteWriter {
  length = 0;
  private buffer = Buffer.allocUnsafe(256);

  /** Seven bits a byte, lowest first. Arithmetic rather than shifts, so that all safe integers fit. */
  number(value: number): void {
    this.reserve(8);
    for (; value >= 128; value = Math.floor(value / 128)) this.buffer[this.length++] = (value % 128) + 128;
    this.buffer[this.length++] = value;
  }

  /** UTF-8, unless a lone surrogate would be lost in it. */
  text(text: string): void {
    const encoding = LONE_SURROGATE.test(text) ? "utf16le" : "utf8";
    const size = Buffer.byteLength(text, encoding);
    this.number(size * 2 + (encoding === "utf8" ? 0 : 1));
    this.reserve(size);
    this.length += this.buffer.write(text, this.length, size, encoding);
  }

  texts(texts: readonly string[]): void {
    this.number(texts.length);
    for (const text of texts) this.text(text);
  }

  /** A path, with each run of one step written once: the way down a long chain takes a few bytes. */
  steps(steps: readonly (number | string)[]): void {
    this.number(steps.length);
    for (let start = 0, end = 0; start < steps.length; start = end) {
      const step = steps[start];
      while (steps[end] === step) end++;
      const repeats = end - start > 1;
      this.number((typeof step === "string" ? 0 : step + 1) * 2 + Number(repeats));
      if (typeof step === "string") this.text(step);
      if (repeats) this.number(end - start);
    }
  }

  append(bytes: Buffer): void {
    this.reserve(bytes.length);
    this.length += bytes.copy(this.buffer, this.length);
  }

  /** What has been written; not a copy. */
  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(this.length * 2 + size);
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  private offset = 0;

  constructor(private readonly buffer: Buffer) {}

  get done(): boolean {
    return this.offset === this.buffer.length;
  }

  number(): number {
    for (let value = 0, scale = 1; this.offset < this.buffer.length; scale *= 128) {
      const byte = this.buffer[this.offset++];
      if (byte < 128) return value + byte * scale;
      value += (byte - 128) * scale;
    }
    throw new Damage("it ends within a number");
  }

  text(): string {
    const code = this.number();
    const start = this.offset;
    this.offset += Math.floor(code / 2);
    if (this.offset > this.buffer.length) throw new Damage("it ends within a text");
    return this.buffer.toString(code % 2 === 0 ? "utf8" : "utf16le", start, this.offset);
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let count = this.number(); count > 0; count--) texts.push(this.text());
    return texts;
  }

  steps(): (number | string)[] {
    const steps: (number | string)[] = [];
    for (const length = this.number(); steps.length < length;) {
      const code = this.number();
      const step = code < 2 ? this.text() : Math.floor(code / 2) - 1;
      for (let count = code % 2 === 0 ? 1 : this.number(); count > 0; count--) steps.push(step);
    }
    return steps;
  }
}

/** The entry of a table that stored bytes refer to. */
export function entryAt<T>(table: readonly T[], index: number): T {
  const entry = table[index];
  if (entry === undefined) throw new Damage("it refers to something that is not there");
  return entry;
}
