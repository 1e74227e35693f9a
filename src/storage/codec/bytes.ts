import { TextDecoder, TextEncoder } from "./libraries";

const LONE_SURROGATE = /\p{Cs}/u;
const NOT_ASCII = /[^\0-\x7f]/;
const ENCODER = new TextEncoder();
/** A text may start with U+FEFF, which the decoder would drop. */
const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });
/** Up to this length, a loop over an ASCII text is faster than a call of the encoder or the decoder. */
const SHORT = 96;
/** For each length of a short text, the array in which its codes are gathered. */
const CODES = new Array<number[] | undefined>(SHORT + 1);
/** A decimal of so many digits comes back from a float as it was. */
const EXACT_DIGITS = 15;
const [POINT, ZERO] = [".".charCodeAt(0), "0".charCodeAt(0)];

/** Stored bytes that break the format. A back end turns it into an error that names the database. */
export class Damage extends Error {}

/** Writes the format's two primitives, whole numbers and texts, to a buffer that grows. */
export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(64);

  /** Seven bits a byte, lowest first. Arithmetic rather than shifts, so that all safe integers fit. */
  number(value: number): void {
    this.reserve(8);
    for (; value >= 128; value = Math.floor(value / 128)) this.buffer[this.length++] = (value % 128) + 128;
    this.buffer[this.length++] = value;
  }

  /** UTF-8, unless a lone surrogate would be lost in it. */
  text(text: string): void {
    if (text.length <= SHORT && !NOT_ASCII.test(text)) {
      this.number(text.length * 2);
      this.reserve(text.length);
      for (let i = 0; i < text.length; i++) this.buffer[this.length++] = text.charCodeAt(i);
      return;
    }
    const wide = LONE_SURROGATE.test(text);
    const bytes = wide ? toUtf16(text) : ENCODER.encode(text);
    this.number(bytes.length * 2 + Number(wide));
    this.append(bytes);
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

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** What has been written; not a copy. */
  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = new Uint8Array(this.length * 2 + size);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  private offset = 0;

  constructor(private readonly buffer: Uint8Array) {}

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
    return code % 2 === 0 ? fromUtf8(this.buffer, start, this.offset) : fromUtf16(this.buffer, start, this.offset);
  }

  /**
   * Reads a text such as `42` or `19.95` as its number, without making the string. Only a text that JavaScript would
   * write for that number is taken. For any other, this gives undefined and reads nothing.
   */
  shortDecimal(): number | undefined {
    const { buffer, offset } = this;
    const end = offset + 1 + buffer[offset] / 2;
    const fits = buffer[offset] % 2 === 0 && buffer[offset] <= 2 * EXACT_DIGITS && end <= buffer.length;
    if (!fits || end === offset + 1 || buffer[offset + 1] <= ZERO) return undefined;
    let digits = 0;
    /** 0 until the point has come. */
    let scale = 0;
    for (let i = offset + 1; i < end; i++) {
      const digit = buffer[i] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        scale *= 10;
      } else if (buffer[i] === POINT && scale === 0 && buffer[end - 1] > ZERO) scale = 1;
      else return undefined;
    }
    this.offset = end;
    return scale === 0 ? digits : digits / scale;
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

function fromUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT) {
    const codes = (CODES[end - start] ??= new Array<number>(end - start).fill(0));
    let all = 0;
    for (let i = start; i < end; i++) all |= codes[i - start] = bytes[i];
    if (all < 128) return String.fromCharCode.apply(undefined, codes);
  }
  return DECODER.decode(bytes.subarray(start, end));
}

function toUtf16(text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), true);
  return new Uint8Array(view.buffer);
}

/** A `TextDecoder` would replace the lone surrogates. */
function fromUtf16(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let i = start; i + 1 < end; i += 2) text += String.fromCharCode(bytes[i] + 256 * bytes[i + 1]);
  return text;
}

/** The entry of a table that stored bytes refer to. */
export function entryAt<T>(table: readonly T[], index: number): T {
  const entry = table[index];
  if (entry === undefined) throw new Damage("it refers to something that is not there");
  return entry;
}
