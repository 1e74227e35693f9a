import { LivedagError, type Term, writeRoots } from "livedag";

/** More nodes than this would not fit a row of a list. */
const MOST_NODES = 150;
/** What the writer makes of names, calls and lists for which mathematics has no notation. */
const PLAIN = /\\(?:operatorname|mathit|left|right|_)|\\text\{[^}]*\}|[\p{L}\p{N}\s(){}[\],.]/gu;

/** The LaTeX for a small formula. A record has none, and nor has a term that would look just as its text does. */
export function latexOf(term: Term): string | undefined {
  if (term.kind !== "call") return undefined;
  const nodes = [term];
  for (const { children } of nodes) {
    if (nodes.length + children.length > MOST_NODES) return undefined;
    nodes.push(...children);
  }
  try {
    const latex = writeRoots([["", term]], "lines", { notation: "latex" }).trim();
    return latex.replace(PLAIN, "") === "" ? undefined : latex;
  } catch (error) {
    if (error instanceof LivedagError) return undefined;
    throw error;
  }
}
