import { LivedagError, quote } from "../dag/error";
import { textDecoder } from "./libraries";

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Some releases of Node 20 decode it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Files that are often taken for text, by their first bytes. */
const BINARY: [magic: number[], what: string, hint: string][] = [
  [[0x50, 0x4b, 3, 4], "a zip archive or a workbook", "unpack it, or save the sheet as CSV"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Office document", "save the sheet as CSV"],
  [[0x1f, 0x8b], "compressed with gzip", "unpack it first"],
  [[0xff, 0xfe, 0, 0], "UTF-32", "save it as UTF-8"],
  [[0, 0, 0xfe, 0xff], "UTF-32", "save it as UTF-8"],
];

/** A file's text, and whether its encoding is a guess. */
interface Decoded {
  readonly text: string;
  readonly guessed: boolean;
}

/** The text of a file, without its byte-order mark: UTF-8, UTF-16, or else Windows-1252. */
export function decode(input: string | Uint8Array | ArrayBuffer, file: string): Decoded {
  const { text, guessed } =
    typeof input === "string" ? { text: input, guessed: false } : decodeBytes(bytesOf(input), file);
  // The DOS command `copy` ends a file that it joins with Ctrl-Z.
  return { text: (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^\ufeff+/, ""), guessed };
}

function bytesOf(input: Uint8Array | ArrayBuffer): Uint8Array {
  // Not `instanceof`: the bytes may come from another realm, such as a frame.
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]") return new Uint8Array(input);
  throw new LivedagError("bad-argument", "readRoots takes a file's text or its bytes.");
}

/** The longest string that V8 makes, less a margin. */
const MAX_BYTES = 500_000_000;

function decodeBytes(bytes: Uint8Array, file: string): Decoded {
  const startsWith = (magic: number[]): boolean => magic.every((byte, i) => bytes[i] === byte);
  const refusal = (what: string, hint?: string): LivedagError =>
    new LivedagError("bad-encoding", `The file ${quote(file)} cannot be read: it is ${what}.`, { hint });
  if (bytes.length > MAX_BYTES) {
    throw new LivedagError("text-limit", `The file ${quote(file)} passes the limit of 500 MB.`, { hint: "split it" });
  }
  for (const [magic, what, hint] of BINARY) if (startsWith(magic)) throw refusal(what, hint);

  // A NUL as the first or the second byte is a sign of UTF-16 without a byte-order mark.
  const unmarked = bytes.length % 2 === 0 && (bytes[0] === 0) !== (bytes[1] === 0);
  let declared: string | undefined;
  if (startsWith([0xef, 0xbb, 0xbf])) declared = "UTF-8";
  else if (startsWith([0xff, 0xfe]) || (unmarked && bytes[1] === 0)) declared = "UTF-16LE";
  else if (startsWith([0xfe, 0xff]) || unmarked) declared = "UTF-16BE";
  const Decoder = textDecoder();
  try {
    return { text: new Decoder(declared, { fatal: true }).decode(bytes), guessed: false };
  } catch {
    if (declared === undefined && bytes.includes(0)) throw refusal("not text");
  }
  const text = new Decoder(declared).decode(bytes);
  if (declared === undefined && !isMostlyUtf8(text)) return { text: windows1252(bytes), guessed: true };
  const name = declared ?? "UTF-8";
  throw new LivedagError("bad-encoding", `The file is ${name} elsewhere, but these bytes are not ${name}.`, {
    at: { file, text, offset: text.indexOf("\ufffd") },
    hint: "it may be cut short, or joined from files in different encodings",
  });
}

/**
 * Whether `text`, decoded as UTF-8 in spite of faults, has at least as many good non-ASCII characters as bad bytes.
 * Such a file is damaged UTF-8, and reading it as Windows-1252 would garble every accent. Characters that two bytes of
 * Windows-1252 often spell by chance, as `ß“` does, are not counted.
 */
function isMostlyUtf8(text: string): boolean {
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0xfffd) balance--;
    else if ((code >= 0xa0 && code < 0x180) || (code >= 0x370 && code < 0x500) || code >= 0x2000) balance++;
  }
  return balance >= 0;
}

function windows1252(bytes: Uint8Array): string {
  // This mends what a faulty decoder has read as Latin-1. After a correct one it changes nothing.
  const text = new (textDecoder())("windows-1252").decode(bytes);
  return text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}

/** `text` with LF for each CRLF and CR. */
export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}
