// The work of `patchSource` and `printSource`, in three steps. docs/architecture.md follows an example through them.
//  1. `Origins` makes a _draft_ of each new node. A draft has a _seat_, the old node whose place it takes, and an
//     _origin_, the old node whose text it copies or revises. It may lack either. An old node is a `Span`.
//  2. `Composer` turns the drafts into _pieces_: new words, _stretches_ of the old text, and marks.
//  3. `assemble` writes the pieces out. A comment that is in no stretch goes to the _shelter_ mark that covers it.
import { LivedagError } from "../../../dag/error";
import { MAX_NODES, tooManyNodes } from "../../../dag/limits";
import { unfoldedSize } from "../../../dag/sharing";
import type { Term } from "../../../dag/term";
import { print } from "../../../dag/text/printer";
import { withLineFeeds } from "../../decoding";
import { Source } from "../../source";
import { firstDifference } from "../difference";
import { fromEstree } from "../parsers/conversion";
import { type CodeOptions, parseCode } from "../parsers/parser";
import { treeOf } from "../reader";
import { codeOptionsOf, type SourceOptions, UNNAMED } from "../source-options";
import { assemble } from "./assembler";
import { Composer } from "./composer";
import { Original } from "./original";
import { Origins } from "./origins";
import { Style } from "./style";

export function patchedText(source: string, term: Term, options: SourceOptions): string {
  const { name = UNNAMED } = options;
  const code = codeOptionsOf(options);
  // A byte-order mark and DOS's end-of-file mark are no code. `decode` drops them, and here they are put back.
  const [start, end] = [/^\ufeff*/.exec(source)![0], source.endsWith("\x1a") ? "\x1a" : ""];
  const given = source.slice(start.length, source.length - end.length);
  const text = withLineFeeds(given);
  const tree = treeOf(parseCode(text, { ...code, concrete: true }), new Source(name, text));
  const old = fromEstree(tree.root, tree.dialect);
  if (old.equals(term)) return source;
  const patched = refusing(options.name, () => {
    if (term.head !== "Program") throw new LivedagError("cannot-hold", `It is no Program, but ${print(term, 60)}.`);
    const original = new Original(given, text, tree, old);
    const result = textOf(term, new Style(original, code.language), original);
    verify(name, withLineFeeds(result), term, code);
    return result;
  });
  return start + patched + end;
}

export function plainText(node: Term): string {
  return refusing(undefined, () => textOf(node, new Style(), undefined));
}

function textOf(term: Term, style: Style, original: Original | undefined): string {
  if (unfoldedSize(term) > MAX_NODES) throw tooManyNodes("Without its sharing, it");
  const origins = new Origins(style);
  const draft = origins.draft(term, original?.root);
  return assemble(new Composer({ original, origins, style }).compose(draft), style, original);
}

function verify(name: string, text: string, term: Term, code: CodeOptions): void {
  const parsed = parseCode(text, code);
  if (!("root" in parsed)) {
    // Any other refusal, such as one for depth, is thrown as it is.
    if (parsed.code !== "syntax") treeOf(parsed, new Source(name, text));
    const reason = `The new text would not be valid: ${parsed.reason[0].toLowerCase()}${parsed.reason.slice(1)}`;
    throw new LivedagError("cannot-hold", reason, {
      at: { file: name, text, offset: parsed.offset },
      hint: parsed.hint,
    });
  }
  const changed = firstDifference(term, fromEstree(parsed.root, parsed.dialect));
  if (changed) throw new LivedagError("cannot-hold", `It holds a node that no source spells, ${print(changed, 60)}.`);
}

/** Runs `work`, and names the file in its refusal. */
function refusing(name: string | undefined, work: () => string): string {
  const refusal = (code: string, reason: string): LivedagError =>
    new LivedagError(
      code,
      `${name === undefined ? "This term" : `The root of ${name}`} cannot be written as source. ${reason}`,
    );
  try {
    return work();
  } catch (error) {
    if (error instanceof LivedagError) throw error.at ? error : refusal(error.code, error.reason);
    throw /call stack|recursion/.test(String(error)) ? refusal("depth-limit", "It is nested too deeply.") : error;
  }
}
