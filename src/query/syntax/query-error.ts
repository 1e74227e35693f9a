import type { LivedagError, Spot } from "../../dag/error";
import { closest } from "../../dag/suggestion";
import { readQuoted } from "../../dag/text/quoted";
import { likelyCause, openBracket, unexpected } from "../../dag/text/syntax-error";

const WORDS = "at from strict modulo where order limit desc under optional along within select having offset".split(
  " ",
);
/** What must come next, by the end of the text that could be read. The first entry that matches counts. */
const WANTS: [before: RegExp, expected: string, hint?: string][] = [
  [/\sat$/, '"root"', "at root tries the pattern at whole roots alone"],
  [/\sfrom$/, "a key glob in quotes", 'write from "a/*"'],
  [/\smodulo$/, "a law: comm(…), assoc(…), ac(…) or algebra", "modulo ac(+) takes a sum's operands in any order"],
  [/\sorder$/, '"by"', "write order by ?x desc, ?y"],
  [/\s(limit|offset)$/, "a whole number", "write limit 10 offset 20, or pass the number as a $name"],
  [
    /[)]\s*along$/,
    "a view's name, or a query in parentheses",
    "write along road, or along (road(?a, ?b) select ?a, ?b)",
  ],
  [/\salong\s.*\swithin$|\)\s*within$/, "a whole number", "write within 3, or pass the number as a $name"],
  [/\s(where|having)$/, "a guard", "a guard is a condition, as in ?n > 2"],
  [/\s(under|as)$/, "a slot", "a slot starts with ?, as in ?n"],
  [
    /\sselect(\s+distinct)?$/,
    "a column",
    "write select ?x, count() as ?n; a query without select gives all of its slots",
  ],
  [/[^\s,]\s+set$/, "a slot or a field", "write set ?c.title = value, where ?c @ names a record of the query"],
  [/\sset\s(.*,\s*)?\?[^\s=,]*[^\s=,.]$/, '"="', "write set ?c.title = value"],
  [/\sorder\s+by$/, "a value to order by", "write order by ?x desc, ?y"],
  [/\b(comm|assoc|ac)\s*\($/, "a head", "write an operator or a name, as in ac(+, max)"],
  [
    /[?$][\p{L}_][^\s.]*(\.[^\s.]+)*\.$/u,
    "the name of a field",
    'write ?c.title or ?c."first name"; get(?l, 0) is a list\'s element',
  ],
  [/[?$]$/, "a name", "a slot is written ?x, and a parameter $x"],
  [/(^|[-+*/%^=<>,([:@|&]|\b(and|or|not|in))$/, "a term"],
];

export const MISPLACED_CLAUSE =
  "a clause stands outside all brackets, or in an inner query: (…), exists(…), first(…) or all(…)";

const WITH_FORM = "write with name(?x): query; and then the query that reads it. Each definition needs its colon";
const WITH_COMES_FIRST = "with stands only at the start of the whole text, and inner queries see its views";

/** Hints by what cannot be read. Each is matched against the open bracket, if any, followed by the unread text. */
const MISPLACED: [text: RegExp, hint: string][] = [
  [/^[([{]?not\s+(in|glob)\b/, "not stands in front, as in not ?x in [a, b]"],
  [/^[[{](at\s+root|from\s|where\s|modulo\s|strict\b)/, MISPLACED_CLAUSE],
  [/^\(?group\s+by\b/i, "there is no group by: the columns of select that have no aggregate are the group"],
  [/^\(?(left\s+)?join\b/i, "a comma joins two sources, and optional after the second makes it a left join"],
  [/^\(?union\b/i, "P | Q matches either pattern, and the definitions of a view add up"],
  [/^\(?optional\b/, "optional follows its source, as in User{id: ?u}, (Order{user: ?u} where …) optional"],
  [/^by\s*\?/, "by follows only the shell's count; select ?x, count() as ?n gives groups, and can be watched"],
  [/^\(?within\b/, "within follows along and its edges, as in reach(a, ?b) along road within 3"],
  [/^\(?distinct\b/i, "distinct follows select, as in select distinct ?x"],
  [/^\(?is\s+(not\s+)?null\b/i, "bound(?x) tells whether ?x has a value, and ?x == null tests for the symbol"],
  [/^\(?i?like\b/i, 'write ?x glob "a*", or includes(?x, "a")'],
  [/^\(?between\b/i, "write ?x >= 1 and ?x <= 9"],
  [/^\(?(de|a)scending\b/i, "write order by ?x desc, or asc"],
  [/^\(?nulls\b/i, "what has no value sorts last; order by bound(?x) desc, ?x desc keeps it there under desc too"],
  [/^[([{]?\?\?/, "coalesce(?x, 0) gives the first that has a value"],
  [/^[([{]?\?\s/, "a choice is written if(test, a, b)"],
  [/^[([{];/, WITH_COMES_FIRST],
  [/^\[:/, "a query lists patterns, and then its columns, as in {title: ?t, year: 1987} select ?t"],
  [/^(remove|unset|update|insert)\b/, "the actions of modify are set, delete and put"],
  [/^=>/, "a rule reads pattern => template, and then its clauses"],
];

const KEYWORDS = [...WORDS, ..."and or not in glob as asc by root ac assoc comm algebra set delete put".split(" ")];
const KEYWORD_IN_CAPITALS = new RegExp(`^(${KEYWORDS.join("|").toUpperCase()})\\b`);
/** Keywords in capitals that the grammar takes for symbols, so that reading fails only after them. */
const PREFIX_IN_CAPITALS = /\b(NOT|DISTINCT|LET|WITH|COUNT)$/;

function afterSpaces(spot: Spot): Spot {
  return { ...spot, offset: spot.offset + /^\s*/.exec(spot.text.slice(spot.offset))![0].length };
}

/** The error for query text that the grammar cannot follow past `failed`. */
export function queryError(failed: Spot): LivedagError {
  const { text } = failed;
  // An unclosed string fails far from where it starts.
  for (const { 0: token, index } of text.matchAll(/#.*|"(?:\\.|[^"\\\n])*"?|`(?:\\.|[^`\\\n])*`?/g)) {
    if (token[0] !== "#" && index <= failed.offset) readQuoted({ ...failed, offset: index });
  }
  const at = afterSpaces(failed);
  const before = text.slice(0, at.offset).trimEnd().slice(-40);
  const open = openBracket(text, at.offset);
  const [, wanted, advice] = WANTS.find(([pattern]) => pattern.test(before)) ?? [];
  const word = /^\p{L}+/u.exec(text.slice(at.offset))?.[0];
  const startsWithWith = /^\s*with\s/.test(text);
  if (before.endsWith(";") && !open) {
    if (startsWithWith) return unexpected(at, "a definition or a query", WITH_FORM);
    return unexpected(at, "the end", "a text holds one query, and a comma joins two sources");
  }
  if (startsWithWith && !open && !wanted && /^[^:]*\)$/.test(text.slice(0, at.offset).trimEnd()))
    return unexpected(at, '":"', WITH_FORM);
  if (/\bcount\s*\($/.test(before) && text[at.offset] === "*") return unexpected(at, "a value", "count() counts rows");
  if (looksLikeCode(text, at.offset))
    return unexpected(at, wanted ?? "an operator", 'code stands in quotes, as in js"a.b($$$ARGS)"');
  if (before.endsWith("?") && text[at.offset] === ".")
    return unexpected(at, "an operator", "a field follows a plain dot, and has no value if it is absent");
  if (text[at.offset] === "!" && wanted) return unexpected(at, wanted, "negation is written not");
  const action = !open && (!wanted || before.endsWith(",")) ? actionBefore(text.slice(0, at.offset), word) : undefined;
  if (action) return unexpected(at, "an operator, an action or the end", action);
  const clause = word && word.length > 1 && !open && !wanted ? closest(word, WORDS) : undefined;
  const expected = wanted ?? (open ? "an operator, a comma or a closing bracket" : "an operator, a clause or the end");
  const after = text.slice(at.offset, at.offset + 20);
  const capitals = (KEYWORD_IN_CAPITALS.exec(after) ?? PREFIX_IN_CAPITALS.exec(before))?.[0].toLowerCase();
  if (capitals) return unexpected(at, expected, `keywords are written in lower case: ${capitals}`);
  if (wanted && advice) return unexpected(at, wanted, advice);
  if (startsWithWith && !open && !clause && /^[\p{L}_]\w*\s*[({]/u.test(after))
    return unexpected(at, expected, "a semicolon ends each definition after with, and a comma separates two sources");
  const hint =
    MISPLACED.find(([pattern]) => pattern.test(`${open ?? ""}${after}`))?.[1] ?? causeBefore(before, after, open);
  return unexpected(at, expected, hint ?? (clause && clause !== word ? `did you mean ${clause}?` : likelyCause(at)));
}

/** A hint for what goes wrong after an action of `modify`. `word` is the one that cannot be read. */
function actionBefore(before: string, word: string | undefined): string | undefined {
  const [, verb, rest] = /^[^]*[^\s,;]\s+(set(?=\s*\?)|delete|put)\b([^]*)$/.exec(before) ?? [];
  if (verb === undefined) return undefined;
  if (word !== undefined && WORDS.includes(word))
    return `${word} belongs to the query, and the actions come after all of that`;
  if (verb === "delete") return "delete takes slots and fields, or nothing for the node of the first source";
  if (verb === "put") return 'write put KEY: VALUE, once for each root; a key is a value such as concat("card/", ?id)';
  return /,\s*$/.test(rest) ? "a target is a slot or its field, as in set ?c.a = 1, ?c.b = 2" : undefined;
}

/** A hint for the slips that show in the text before the place where reading fails. */
function causeBefore(before: string, after: string, open: string | undefined): string | undefined {
  const atTop = open === undefined;
  const field = /^\.(\p{L}\w*)/u.exec(after)?.[1];
  if (/\)\s*along\s+[\p{L}\p{N}_']+$/u.test(before) && /^[({]/.test(after))
    return "along takes a view's name alone, or a query in parentheses that selects from, to and cost";
  const method = /^\.(\w+)\(/.exec(after)?.[1] ?? (after.startsWith("(") ? /\.(\w+)$/.exec(before)?.[1] : undefined);
  if (method)
    return `a call is written ${method}(…), with no dot; JavaScript stands in quotes, as in js"a.${method}($$$)"`;
  if (field && /\sunder\s+\?[\w']+$/.test(before)) return `under takes a slot; bind one, as in {${field}: ?${field}}`;
  if (field && /\s(limit|offset|from)\s+\$[\w']+$/.test(before)) return "pass this value as a $name of its own";
  if (field && before.endsWith(")")) return `a dot follows only a slot or a $name; write get(…, "${field}")`;
  if (field && open === "{" && /[{,]\s*\w+$/.test(before)) return `patterns nest, as in {by: {${field}: ?${field}}}`;
  if (field && /[\p{L}\p{N}]$/u.test(before)) return `a dot follows a slot, as in ?c @ Card{} select ?c.${field}`;
  if (/\?[\w'.]+$/.test(before) && after.startsWith("[")) return "write get(?l, 0), or a pattern, as in [?first, ...]";
  if (/[(,:;]\s*with$/.test(before)) return WITH_COMES_FIRST;
  if (open === "{" && /[{,]\s*\??[\p{L}_]\w*$/u.test(before) && /^[,}]/.test(after))
    return "a field has a name and a pattern, as in {id: ?id}";
  if (open === "{" && /[{,]$/.test(before) && /^\$\w+\s*:/.test(after))
    return "a field's name cannot be a $name; write {?k: ?v} where ?k == $name";
  if (/\sset\s.*[^=!]=$/.test(before) && after.startsWith("=")) return "an assignment has a single =";
  if (/[=!]=$/.test(before) && after.startsWith("=")) return "write == or !=";
  if (/^\s*select(\s+distinct)?(\s+\*)?$/i.test(before)) return "the pattern comes first, as in f(?x, ?y) select ?x";
  if (before.endsWith("<") && after.startsWith(">")) return "an inequality is written !=";
  if (atTop && /^\.\s*$/.test(after)) return "a query ends without a full stop";
  if (atTop && /\sselect\s[^]*\?[\w']+$/.test(before) && /^(\?|\w+\()/.test(after))
    return "a comma separates the columns, and as names one";
  return undefined;
}

/** JavaScript without its `js"…"`, as in `console.log($A)` or `f($$$)`, or with other quotes. */
function looksLikeCode(text: string, offset: number): boolean {
  const before = text.slice(0, offset);
  const after = text.slice(offset);
  if (/\b[jt]s\s*$/.test(before)) return /^["`]/.test(after);
  return /^\$\$/.test(after) || (/^\.[\w$]/.test(after) && /\$[A-Z$]/.test(text));
}

/** The error for the definition of a view that the grammar cannot follow past `failed`. */
export function viewError(failed: Spot): LivedagError {
  const { text, offset } = failed;
  const at = afterSpaces(failed);
  const before = text.slice(0, offset).trim();
  const form = "a definition reads name(value, …): query";
  if (/^[^:]*\)\s*:-/.test(text))
    return unexpected(
      { ...failed, offset: text.indexOf(":-") + 1 },
      "a query",
      `${form}, and a variable is a slot: ?x`,
    );
  if (before.endsWith(":") && !openBracket(text, offset)) return unexpected(at, "a query", form);
  if (before.includes(":") || openBracket(text, offset)) return queryError(failed);
  return unexpected(at, before === "" ? "the name of a view" : before.endsWith(")") ? '":" or the end' : '"("', form);
}

/** The error for a query, perhaps with `by ?x, …` after it, that the grammar cannot follow past `failed`. */
export function countError(failed: Spot): LivedagError {
  const { text, offset } = failed;
  const at = afterSpaces(failed);
  const grouping = /(?<!\border\s+)\bby((?:\s*\.*\?[^\s,?.]+(?:\s*,)?)*)$/.exec(
    text.slice(0, offset).trimEnd().slice(-200),
  )?.[1];
  if (
    /\bby\s[\s\w?.,']*\slimit\s*\$?\w*\s*$/.test(text.slice(0, offset)) &&
    !/\border\s+by\s[\s\w?.,']*$/.test(text.slice(0, offset))
  )
    return unexpected(at, "a number of groups, and then the end", "write count QUERY by ?x limit 10");
  if (grouping === undefined || openBracket(text, offset)) return queryError(failed);
  return grouping === "" || grouping.endsWith(",")
    ? unexpected(at, "a slot such as ?x", "write count QUERY by ?x, …")
    : unexpected(at, "a comma, limit or the end", "by comes after all of the query");
}
