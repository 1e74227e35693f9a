// What a terminal sends for the keys that the prompt handles itself. All the others go to Node's readline.
/* eslint-disable no-control-regex */

const SEQUENCES = {
  enter: ["\r", "\n", "\r\n"],
  newline: ["\x1b\r", "\x1b\n"],
  tab: ["\t"],
  up: ["\x1b[A", "\x1bOA", "\x10"],
  down: ["\x1b[B", "\x1bOB", "\x0e"],
  left: ["\x1b[D", "\x1bOD", "\x02"],
  right: ["\x1b[C", "\x1bOC", "\x06"],
  backspace: ["\x7f", "\b"],
  delete: ["\x1b[3~"],
  escape: ["\x1b"],
  "ctrl-c": ["\x03"],
  "ctrl-d": ["\x04"],
  "ctrl-g": ["\x07"],
  "ctrl-l": ["\x0c"],
  "ctrl-r": ["\x12"],
  "ctrl-s": ["\x13"],
  "ctrl-z": ["\x1a"],
  undo: ["\x1f"],
  redo: ["\x1e"],
};

/** A key, a run of text, or all of a paste. */
export interface Key {
  readonly name: keyof typeof SEQUENCES | "text" | "paste" | "other";
  readonly text: string;
}

/** One key that edits, or a run of text. An escape sequence that has not arrived whole does not match. */
const KEY = /^(?:\x1b{1,2}(?:\[\[?[\d;]*[^\d;[]|O\d?\D|[^[O\x1b])|\x1b(?=\x1b\x1b)|\r\n?|(?!\x1b)\p{Cc}|(\P{Cc}+))/u;

/** With these a terminal is asked to mark the two ends of a paste, and to stop that. */
export const [MARK_PASTES, STOP_MARKING_PASTES] = ["\x1b[?2004h", "\x1b[?2004l"];
const PASTE_START = "\x1b[200~";
/** Ctrl-C is the way out if the end never comes. */
const PASTE_END = /\x1b\[201~|(?=\x03)/;

/** The first key in `typed` and what follows it, if it has arrived whole. */
export function firstKey(typed: string): [key: Key, rest: string] | undefined {
  if (typed.startsWith(PASTE_START)) return firstPaste(typed.slice(PASTE_START.length));
  const [text, run] = KEY.exec(typed) ?? [];
  if (text === undefined) return undefined;
  const rest = typed.slice(text.length);
  // A tab with more behind it was pasted, by a terminal that does not say so.
  if (text === "\t" && /^\t*[^\t]/.test(rest)) return [{ name: "text", text: " " }, rest];
  const name = run ? "text" : (Object.entries(SEQUENCES).find(([, all]) => all.includes(text))?.[0] ?? "other");
  return [{ name: name as Key["name"], text }, rest];
}

function firstPaste(typed: string): [key: Key, rest: string] | undefined {
  const end = PASTE_END.exec(typed);
  if (!end) return undefined;
  const text = typed
    .slice(0, end.index)
    .replace(/\r\n?/g, "\n")
    .replaceAll("\t", " ")
    .replace(/(?!\n)\p{Cc}/gu, "");
  return [{ name: "paste", text }, typed.slice(end.index + end[0].length)];
}
