// A file is written in the encoding that it was read in.
import { LivedagError } from "../../src/index";

/**
 * The bytes of `next` for a file whose bytes were `bytes`, and whose text was `text`. What the text has left out at the
 * file's ends, such as a byte-order mark, stays.
 */
export function encodeLike(bytes: Buffer, text: string, next: string, name: string): Buffer {
  const encoders = [
    (part: string): Buffer => Buffer.from(part),
    (part: string): Buffer => Buffer.from(part, "utf16le"),
    (part: string): Buffer => Buffer.from(part, "utf16le").swap16(),
  ];
  for (const encode of encoders) {
    const [mark, body] = [encode("\ufeff"), encode(text)];
    let start = 0;
    while (mark.equals(bytes.subarray(start, start + mark.length))) start += mark.length;
    const rest = bytes.subarray(start + body.length);
    const fits =
      body.equals(bytes.subarray(start, start + body.length)) && (rest.length === 0 || rest.equals(encode("\x1a")));
    if (fits) return Buffer.concat([bytes.subarray(0, start), encode(next), rest]);
  }
  return Buffer.concat([inWindows1252(bytes, text, next, name), bytes.subarray(text.length)]);
}

/** Windows-1252 is Latin-1, but for some characters whose bytes the old text shows. */
function inWindows1252(bytes: Buffer, text: string, next: string, name: string): Buffer {
  const known = new Map(
    Array.from(text.matchAll(/[\u0100-\uffff]/g), ({ 0: character, index }) => [character, bytes[index]]),
  );
  const narrow = next.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, (character) => {
    if (known.has(character)) return String.fromCharCode(known.get(character)!);
    if (text.includes(character)) return character;
    throw new LivedagError(
      "cannot-write",
      `Cannot write ${name}: it is not UTF-8, and would get the character ${character}.`,
      {
        hint: "save it as UTF-8 first",
      },
    );
  });
  return Buffer.from(narrow, "latin1");
}
