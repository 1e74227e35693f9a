// When a statement goes on in the next line: because of how a line ends, how the next one starts, or what a command lacks.

const ENDS_OPEN = /(?:[-+*/%^=<>,@×·−÷|]|&&|(?<![\p{L}\p{M}\p{N}_'?$%])(?:and|or|in))$/u;
/** `glob` is not reserved, and is an operator only after an operand. */
const ENDS_IN_GLOB = /(?:[)"]\s*|\?[\p{L}\p{M}\p{N}_']+\s+)glob$/u;

/** Whether a line, without its comment, ends in an operator or a comma. */
export function endsOpen(code: string): boolean {
  return ENDS_OPEN.test(code.slice(-6)) || (code.endsWith("glob") && ENDS_IN_GLOB.test(code));
}

/**
 * Tells whether a statement still lacks a part. It is given the statement's skeleton: its text so far, without comments,
 * and with nothing inside its brackets and quotes. That of `view p(?a): q{b: "c"} # note` is `view p(): q{}`.
 */
export type LacksPart = (skeleton: string) => boolean;

const endsInColon: LacksPart = (skeleton) => skeleton.endsWith(":");

const DEFINITION = String.raw`(?:\bwith\s|;)\s*[^\s(){}:;]+\s*\(\)\s*:`;
const ENDS_IN_DEFINITION = new RegExp(`${DEFINITION}(?:[^;]*;)?$`);
/** A definition after `with` has just begun or just ended, so the query itself is still to come. */
const lacksQuery: LacksPart = (skeleton) => /[:;]$/.test(skeleton) && ENDS_IN_DEFINITION.test(skeleton);

/** In a skeleton: a slot or a `$name` with its fields, a word or a number, a pair of brackets or quotes, or a sign. */
const TOKENS = /[?$]?[\p{L}\p{M}\p{N}_'.]+\??|\(\)|\[\]|\{\}|""|``|!=|\S/gu;
/** After an operand these are keywords, and an operand follows them. */
const OPENING = /^(?:where|select|having|by|limit|offset|modulo|at|from|under|along|within|as|glob)$/;

/** No word is reserved, so `set`, `delete` and `put` are actions only after an operand: `modify delete` has none. */
function lacksAction(skeleton: string): boolean {
  if (skeleton.endsWith(";")) return false;
  let afterOperand = false;
  let hasAction = false;
  for (const token of skeleton.replace(/^[^]*?modify/, "").match(TOKENS) ?? []) {
    const isAction: boolean = afterOperand && /^(?:set|delete|put)$/.test(token);
    const isOperator = /^[^\p{L}\p{N}_!]$|^(?:!=|and|or|not|in|let)$/u.test(token);
    const opens: boolean = isAction ? token !== "delete" : afterOperand && OPENING.test(token);
    hasAction ||= isAction;
    afterOperand = !isOperator && !opens;
  }
  // An action that ends in `set`, `put` or the colon after a key is not whole yet.
  return !hasAction || !afterOperand;
}

/** How a command's statement can be unfinished at the end of a line that looks complete, besides `lacksQuery`. */
export const LACKS_PART: ReadonlyMap<string, LacksPart> = new Map([
  ["view", endsInColon],
  ["check", endsInColon],
  ["export", endsInColon],
  ["modify", lacksAction],
]);
/** These take no query, and a script may have millions of them. */
const TAKES_DATA = new Set(["put", "set", "insert"]);

/** The test for the statements of a command, if they need one. */
export function lacksPartOf(command: string): LacksPart | undefined {
  if (TAKES_DATA.has(command)) return undefined;
  const own = LACKS_PART.get(command);
  return own ? (skeleton) => own(skeleton) || lacksQuery(skeleton) : lacksQuery;
}

// No command starts like a clause, so a script that is valid line by line is never read otherwise.
export const CLAUSE_WORDS =
  "where and or select having order limit offset modulo strict from at by under in optional along within".split(" ");
const SIGNS = ["=>", "<=>", "&&", "|", ",", ";", "set ?", "delete ?"];
/** SQL's `select` gets the hint for that. A clause in capitals is an error, and its statement must not run without it. */
const CLAUSE = new RegExp(
  String.raw`^\s*(?!select\s*\*|select\s[\w\s,]*\sfrom\s)(?:(?:${CLAUSE_WORDS.join("|")})(?![\p{L}\p{M}\p{N}_'])|` +
    `${SIGNS.map((sign) => sign.replace(/[|?]/, "\\$&").replace(" ", "\\s*")).join("|")})`,
  "iu",
);

/** Whether a line starts with a clause, and so belongs to the statement before it. */
export function startsWithClause(line: string): boolean {
  return CLAUSE.test(line);
}

/**
 * What the first line with code in `text` starts with. The text is input that may be cut anywhere, so it may hold
 * `"nothing"` but blank lines and comments, or end in a `"part"` of a clause's first word, such as `whe`.
 */
export function whatComes(text: string): "clause" | "statement" | "part" | "nothing" {
  const code = text.slice(/^(?:\s|#[^\r\n]*)*/.exec(text)![0].length);
  if (code === "") return "nothing";
  if (startsWithClause(code)) return "clause";
  return [...CLAUSE_WORDS, ...SIGNS].some((start) => start.startsWith(code.toLowerCase())) ? "part" : "statement";
}
