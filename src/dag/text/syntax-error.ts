import { LivedagError, quote, type Spot } from "../error";

// The wording of syntax errors, with hints that are guessed from the text around them. The reader of data and the
// reader of queries both use it.

const NAME = String.raw`[\p{L}_%][\p{L}\p{M}\p{N}_']*`;
const TOKEN = new RegExp(String.raw`^(?:[?$]?${NAME}|[\d.]+|<?=>|[^])`, "u");
const FACTOR_BEFORE = new RegExp(String.raw`(?:[?$]?${NAME}|[\d.]+|\))$`, "u");
const FACTOR_AFTER = new RegExp(String.raw`^(?:[?$]?${NAME}|\d[\d.]*|\()`, "u");
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

export const CHAINED = {
  reason: "Comparisons do not chain.",
  hint: "write a < b and b < c, or add parentheses",
};
export const LOOSE_NOT = {
  reason: "`not` binds more loosely than the operator before it.",
  hint: "put it in parentheses, as in (not a)",
};

/** The error for text that cannot go on at `at`. `expected` says what could have. */
export function unexpected(at: Spot, expected: string, hint = likelyCause(at)): LivedagError {
  const found = TOKEN.exec(at.text.slice(at.offset, at.offset + 40))?.[0];
  const reason = `Expected ${expected}, but ${found === undefined ? "the text ends" : `found ${quote(found)}`}.`;
  return new LivedagError("syntax", reason, { at, hint });
}

/** The bracket that is still open at `offset`, if any. */
export function openBracket(text: string, offset: number): string | undefined {
  const open: string[] = [];
  for (let i = 0; i < offset; i++) {
    const char = text[i];
    if (char === '"' || char === "`") for (i++; i < offset && text[i] !== char;) i += text[i] === "\\" ? 2 : 1;
    else if (char === "#") while (i < offset && text[i] !== "\n") i++;
    else if ("([{".includes(char)) open.push(char);
    else if (")]}".includes(char)) open.pop();
  }
  return open.at(-1);
}

/** A hint for the mistakes that people often make. */
export function likelyCause({ text, offset }: Spot): string | undefined {
  const before = text.slice(Math.max(0, offset - 40), offset).trimEnd();
  const after = text.slice(offset, offset + 40);
  const open = openBracket(text, offset);
  const reserved = /^(and|or|not|let|in)(?![\p{L}\p{N}_'])/u.exec(after)?.[0];
  if (reserved) return `${reserved} is reserved; as a name it is written \`${reserved}\``;
  if (/^['‘’“”]/.test(after)) return 'a string stands in straight double quotes, as in "text"';
  if (/^[²³¹⁰⁴-⁹]/.test(after)) return "write a power with ^, as in x^2";
  if (/^[–—]/.test(after)) return "this is a dash; a minus is written -";
  if (/\d$/.test(before) && /^,\d/.test(after) && !open) return "a decimal takes a point, not a comma, as in 1.5";
  if (/(?<![\w.])0$/.test(before) && /^x[\da-f]{2}/i.test(after)) return "numbers are written in decimal";
  if (/\d$/.test(before) && /^_\d/.test(after)) return "a number's digits take no separators";
  if (/^[)\]}]/.test(after) || after === "") {
    if (before.endsWith(",") && open) return "remove the last comma";
    if (!open) return after === "" ? undefined : "no bracket is open here";
    return after[0] === CLOSERS[open] ? undefined : `the open ${open} needs a ${CLOSERS[open]}`;
  }
  if (after[0] === "[" && /[\p{L}\p{N}]$/u.test(before)) return "a call takes round brackets, as in f(x)";
  if (after[0] === "!" && !FACTOR_BEFORE.test(before)) return "negation is written not";
  if (/^[&|]/.test(after)) return "write and or && for a conjunction, and or or || for a disjunction";
  const [left, right] = [FACTOR_BEFORE.exec(before)?.[0], FACTOR_AFTER.exec(after)?.[0]];
  if (left === undefined || right === undefined || /^(and|or|not|let|in)$/.test(left)) return undefined;
  const product = `${left === ")" ? "(…)" : left}*${right === "(" ? "(…)" : right}`;
  const words = /^\p{L}{2,} \p{L}{2,}$/u.test(`${left} ${right}`)
    ? `; a string stands in double quotes, as in "${left} ${right}"`
    : "";
  return `to multiply, write the *, as in ${product}${open ? "; to separate, write a comma" : ""}${words}`;
}
