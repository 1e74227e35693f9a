// The commands that a document defines for itself, and how to take arguments from raw text.

/** A command whose `body` has `#1`, `#2`, … for its arguments. If there is a `fallback`, the first one is optional. */
export interface Macro {
  readonly takes: number;
  readonly fallback?: string;
  readonly body: string;
}

const ARGUMENT = /\s*(\\[A-Za-z]+|\\[^]|[^])/y;
const OPTION = /\s*\[([^[\]\n]{0,200})\]/y;

const isLetter = (code: number): boolean => (code >= 65 && code <= 90) || (code >= 97 && code <= 122);

/** Raw text, and a place in it. */
export class Cursor {
  constructor(
    readonly text: string,
    public offset: number,
  ) {}

  /** Takes what the sticky `pattern` matches here. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found ?? undefined;
  }

  /** Takes the ASCII letters that stand here, if any. Most tokens are such, and `take` would make an array for each. */
  letters(): string {
    const { text, offset: start } = this;
    let end = start;
    while (end < text.length && isLetter(text.charCodeAt(end))) end++;
    return text.slice(start, (this.offset = end));
  }

  /** Takes an argument in square brackets, if there is one. */
  option(): string | undefined {
    return this.take(OPTION)?.[1];
  }

  /** Takes one token, or a group without its braces. If that is never closed, it takes all and gives nothing. */
  argument(): string | undefined {
    const first = this.take(ARGUMENT)?.[1];
    if (first !== "{") return first;
    const { text, offset: start } = this;
    for (let depth = 1; this.offset < text.length; this.offset++) {
      const char = text[this.offset];
      if (char === "\\") this.offset++;
      else if (char === "{") depth++;
      else if (char === "}" && --depth === 0) return text.slice(start, this.offset++);
    }
    return undefined;
  }
}

/** The commands that `define` knows. */
export const DEFINERS = /^(?:(?:re)?newcommand|providecommand|DeclareRobustCommand|DeclareMathOperator|def)$/;

/** Takes what follows one of `DEFINERS`. A form that only TeX itself could expand defines nothing. */
export function define(macros: Map<string, Macro>, definer: string, cursor: Cursor): void {
  cursor.take(/\*/y);
  const name = cursor.argument()?.trim().slice(1);
  const takes = definer === "def" ? cursor.take(/\s*((?:#\d)*)/y)![1].length / 2 : Number(cursor.option() ?? 0);
  const fallback = definer === "def" ? undefined : cursor.option();
  const body = definer !== "def" || cursor.text[cursor.offset] === "{" ? cursor.argument() : undefined;
  if (!name || body === undefined || !(takes >= 0 && takes <= 9)) return;
  if (definer === "providecommand" && macros.has(name)) return;
  macros.set(name, { takes, fallback, body: definer === "DeclareMathOperator" ? `\\operatorname{${body}}` : body });
}

/** Takes the arguments of `macro`, and gives its body with them, unless one is missing or that is over `room` long. */
export function expand({ takes, fallback, body }: Macro, cursor: Cursor, room: number): string | undefined {
  const values: (string | undefined)[] = fallback === undefined ? [] : [cursor.option() ?? fallback];
  while (values.length < takes) values.push(cursor.argument());
  room -= body.length;
  if (room < 0 || values.includes(undefined)) return undefined;
  // The space keeps a value from running into a command before it.
  const text = body.replace(/(\\[A-Za-z]+)?#([1-9])|\\[A-Za-z]+/g, (whole, command?: string, digit?: string) => {
    const value = values[Number(digit) - 1];
    return value === undefined || (room -= value.length) < 0 ? whole : (command ? command + " " : "") + value;
  });
  return room < 0 ? undefined : text;
}
