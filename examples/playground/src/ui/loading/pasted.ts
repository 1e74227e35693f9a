import type { Dropped } from "../../engine/loading/reading";

const DOCUMENT = /\\begin\{(?:document|equation|align|gather|multline|eqnarray)\*?\}|^\s*(?:\\\[|\$\$)\s*$/m;

/** Pasted text as a file, with the extension that its looks suggest. */
export function asPasted(name: string, text: string): Dropped {
  const json = /^\s*\[?\s*\{\s*"/.test(text) && (/\}\s*\n\{/.test(text) ? "jsonl" : "json");
  const path = `${name}.${DOCUMENT.test(text) ? "tex" : json || "txt"}`;
  return { path, file: new File([text], path) };
}
