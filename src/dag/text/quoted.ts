import { LivedagError, type Spot } from "../error";

const ESCAPES: Record<string, string> = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** Reads the string or backticked name that starts at `at`, and gives its value and the offset after it. */
export function readQuoted(at: Spot): [value: string, end: number] {
  const { text } = at;
  const mark = text[at.offset];
  let value = "";
  let from = at.offset + 1;
  for (let i = from; i < text.length && text[i] !== "\n"; i++) {
    if (text[i] === mark) return [value + text.slice(from, i), i + 1];
    if (text[i] !== "\\") continue;
    value += text.slice(from, i);
    const letter = text[++i];
    if (letter === "u" && /^[\da-f]{4}$/i.test(text.slice(i + 1, i + 5))) {
      value += String.fromCharCode(parseInt(text.slice(i + 1, i + 5), 16));
      i += 4;
    } else if (letter === mark || Object.hasOwn(ESCAPES, letter)) {
      value += ESCAPES[letter] ?? mark;
    } else {
      const hint = "the escapes are JSON's; a backslash is written \\\\";
      throw new LivedagError("syntax", "This is not an escape.", { at: { ...at, offset: i - 1 }, hint });
    }
    from = i + 1;
  }
  const what = mark === '"' ? "string" : "name";
  throw new LivedagError("syntax", `This ${what} is not closed on its line.`, { at, hint: `end it with ${mark}` });
}
