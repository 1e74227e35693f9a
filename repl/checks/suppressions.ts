// A comment `livedag-ignore NAME` hides the findings of that check on its own line and the next.
import { LivedagError, locate, patchSource, type Path, type Term } from "../../src/index";
import type { SourceFile, Sources } from "../code/sources";

const WORD = "livedag-ignore";
/** One name or several, with commas between them. Whatever follows is free, as for the reason. */
const NAMES = new RegExp(String.raw`(?<![\w-])${WORD}[ \t]+([^\s,*:]+(?:[ \t]*,[ \t]*[^\s,*:]+)*)`, "g");

/** A text, and for each of its lines the checks that are hidden there. */
interface Hidden {
  readonly root: Term;
  readonly text: string;
  readonly byLine: ReadonlyMap<number, readonly string[]>;
}

export class Suppressions {
  private readonly known = new WeakMap<SourceFile, Hidden>();

  constructor(private readonly sources: Sources) {}

  /** Whether a finding at `path` in `root`, the root under `key`, is hidden. */
  hides(check: string, key: string, root: Term | undefined, path: Path): boolean {
    const file = this.sources.get(key);
    if (!root || !file || !this.sources.textOf(key, file).includes(WORD)) return false;
    if (!this.known.get(file)?.root.equals(root)) this.known.set(file, this.read(key, file, root));
    const { text, byLine } = this.known.get(file)!;
    return byLine.size > 0 && byLine.get(locate(text, path, { name: key }).line)?.includes(check) === true;
  }

  private read(name: string, file: SourceFile, root: Term): Hidden {
    const byLine = new Map<number, string[]>();
    let text = this.sources.textOf(name, file);
    try {
      // An edited root has its comments where they would be written.
      if (!root.equals(file.term)) text = patchSource(text, root, { name });
    } catch (error) {
      if (error instanceof LivedagError) return { root, text, byLine };
      throw error;
    }
    for (const comment of locate(text, [], { name }).comments) {
      const names = Array.from(comment.text.matchAll(NAMES), ([, list]) => list.normalize().split(/[ \t,]+/)).flat();
      const next = comment.line + comment.text.split(/\r\n?|\n/).length;
      for (let line = comment.line; names.length > 0 && line <= next; line++)
        byLine.set(line, [...(byLine.get(line) ?? []), ...names]);
    }
    return { root, text, byLine };
  }
}
