/** A place in a text. `line` is the number of the text's first line in its file, 1 by default. */
export interface Spot {
  readonly file: string;
  readonly text: string;
  readonly offset: number;
  readonly line?: number;
}

/** One thing that a schema has found wrong, in the form of https://standardschema.dev. */
export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What an error may carry beside its sentence. */
interface ErrorDetails {
  readonly at?: Spot;
  readonly hint?: string;
  readonly cause?: unknown;
  readonly issues?: readonly Issue[];
}

/**
 * Every error that livedag throws. `code` is stable; the wording of `message` is not.
 *
 * @example
 * try { parse("2x"); } catch (error) { if (error instanceof LivedagError) error.code; } // "syntax"
 */
export class LivedagError extends Error {
  override readonly name = "LivedagError";
  /** The kind of fault, such as `syntax`, `missing-key` or `step-budget`. */
  readonly code: string;
  /** The sentence alone, without place, caret or hint. */
  readonly reason: string;
  /** The likely cause, or what to do instead. */
  readonly hint: string | undefined;
  /** Where the fault is, for an error about text. */
  readonly at: Spot | undefined;
  /** What the schema has found wrong, for the code `invalid`. */
  declare readonly issues?: readonly Issue[];

  constructor(code: string, reason: string, { at, hint, cause, issues }: ErrorDetails = {}) {
    const lines = at ? pointAt(at, reason) : [reason];
    if (hint) lines.push(`hint: ${hint}`);
    super(lines.join("\n"), cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.hint = hint;
    if (issues) this.issues = issues;
    // Hidden from loggers: the text may be a whole file.
    Object.defineProperty(this, "at", { value: at });
  }
}

/** Characters that would move the cursor, or reorder text, on a terminal. */
const UNSAFE = /[\p{Cc}\p{Cs}\u200b\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\p{Emoji_Presentation}]/gu;
const CONTEXT = 60;

function pointAt({ file, text, offset, line = 1 }: Spot, reason: string): string[] {
  let start = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    line++;
    start = at + 1;
  }
  const column = text.slice(start, offset).replace(/[\udc00-\udfff]/g, "").length + 1;
  const from = Math.max(start, offset - CONTEXT);
  const before = (from > start ? "…" : "") + text.slice(from, offset).replace(UNSAFE, " ");
  const [rest] = text.slice(offset, offset + CONTEXT + 1).split(/\r?\n/);
  const after = (rest.length > CONTEXT ? rest.slice(0, CONTEXT) + "…" : rest).replace(UNSAFE, " ");
  const width = [...before.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
  return [`${escapeUnsafe(file)}:${line}:${column}: ${reason}`, `  ${before}${after}`, `  ${" ".repeat(width)}^`];
}

function escapeUnsafe(text: string): string {
  return text.replace(UNSAFE, (unsafe) => "\\u" + unsafe.charCodeAt(0).toString(16).padStart(4, "0"));
}

/** A JSON string literal that is safe to show on a terminal. */
export function quote(text: string): string {
  return escapeUnsafe(JSON.stringify(text));
}

/** Runs `work`, and gives an error of ours that has no place yet the place `at`. */
export function placing<T>(at: Spot, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, at);
  }
}

/** The same error at the place `at`, if it is one of ours and has no place yet. */
export function placed(error: unknown, at: Spot): unknown {
  if (!(error instanceof LivedagError) || error.at) return error;
  return new LivedagError(error.code, error.reason, { at, hint: error.hint });
}
