import { LivedagError, type Term, writeRoots } from "livedag";

/** More nodes than this would not fit a row of a list. */
const MOST_NODES = 150;
const ARITHMETIC = /^(?:[-+*/^!=<>]|[<>!]=|sqrt|root|abs|exp|ln|log|sin|cos|tan|binomial|Sum|Integrate|D|Matrix)$/;

/** The LaTeX for a term that is a small formula. A record, a program or a circuit has none. */
export function latexOf(term: Term): string | undefined {
  const nodes = [term];
  for (const { children } of nodes) {
    if (nodes.length + children.length > MOST_NODES) return undefined;
    nodes.push(...children);
  }
  if (!nodes.some(({ head }) => ARITHMETIC.test(head ?? ""))) return undefined;
  try {
    return writeRoots([["", term]], "lines", { notation: "latex" }).trim();
  } catch (error) {
    if (error instanceof LivedagError) return undefined;
    throw error;
  }
}
