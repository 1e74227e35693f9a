// DOT and Mermaid: a box for each root, and in it each node once.
import { quote } from "../dag/error";
import { Memo } from "../dag/fold";
import { CALL, LIST, RECORD } from "../dag/label";
import { MAX_NODES, tooManyNodes } from "../dag/limits";
import { sizeOf } from "../dag/sharing";
import type { Term } from "../dag/term";
import { print, showField, showName } from "../dag/text/printer";
import type { Writer } from "./output";

/** The statements of a graph language. Their texts come unescaped. */
interface GraphLanguage {
  readonly start: string;
  readonly end: string;
  readonly close: string;
  open(id: string, key: string): string;
  node(id: string, text: string, leaf: boolean): string;
  edge(from: string, to: string, text: string | undefined): string;
}

export function dotWriter(): Writer {
  // Graphviz reads both backslash escapes and HTML entities in a quoted label.
  const label = (text: string): string => `label="${text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  return drawingWriter({
    start: "digraph {\n  ordering=out;\n",
    end: "}\n",
    close: "  }\n",
    open: (id, key) => `  subgraph cluster_${id} {\n    ${label(key)};\n`,
    node: (id, text, leaf) => `    ${id} [${label(text)}${leaf ? ", shape=box" : ""}];\n`,
    edge: (from, to, text) => `    ${from} -> ${to}${text === undefined ? "" : ` [${label(text)}]`};\n`,
  });
}

export function mermaidWriter(): Writer {
  // Mermaid reads Markdown, HTML, icons and mathematics in a label, and even a statement `direction LR`.
  const active = /[^\p{L}\p{N} ]|(?<=direction) |^ | $/gu;
  const label = (text: string): string => `"${text.replace(active, (char) => `#${char.codePointAt(0)};`)}"`;
  return drawingWriter({
    start: "flowchart TD\n",
    end: "",
    close: "  end\n",
    open: (id, key) => `  subgraph ${id} [${label(key)}]\n    direction TB\n`,
    node: (id, text, leaf) => (leaf ? `    ${id}[${label(text)}]\n` : `    ${id}([${label(text)}])\n`),
    edge: (from, to, text) => `    ${from} -->${text === undefined ? "" : `|${label(text)}|`} ${to}\n`,
  });
}

function drawingWriter(language: GraphLanguage): Writer {
  let count = 0;
  return {
    start: language.start,
    end: language.end,
    root(output, key, root, index) {
      if (sizeOf(root) > MAX_NODES) throw tooManyNodes("It");
      const ids = new Memo<Term, string>();
      const queue: [Term, string][] = [];
      const draw = (term: Term): string => {
        const id = `n${++count}`;
        output.write(language.node(id, shortened(textOf(term)), term.label.kind < CALL));
        if (term.pinned) ids.set(term, id);
        if (term.arity > 0) queue.push([term, id]);
        return id;
      };
      output.write(language.open(`r${index + 1}`, shortened(visible(key))));
      draw(root);
      for (const [parent, from] of queue) {
        const children = Array.from(parent.children, (child) => ids.get(child) ?? draw(child));
        // With shared nodes, a layout may draw the edges in any order, so they are labelled with their indexes.
        const numbered = root.pinned && children.length > 1;
        children.forEach((to, position) => {
          const field = parent.label.fields[parent.label.indexAt(position)];
          const text = field !== undefined ? shortened(showField(field)) : numbered ? String(position) : undefined;
          output.write(language.edge(from, to, text));
        });
      }
      output.write(language.close);
    },
  };
}

function textOf(term: Term): string {
  const { kind, name } = term.label;
  if (kind === CALL) return term.arity === 0 ? print(term) : visible(name);
  if (kind === RECORD) return name === "" ? "{ }" : `${showName(name)} { }`;
  return kind === LIST ? "[ ]" : print(term);
}

/** `text`, in quotes if it is empty or has characters that cannot be seen. */
function visible(text: string): string {
  const quoted = quote(text);
  return text === "" || /\\[^"\\]/.test(quoted.replace(/\\["\\]/g, "")) ? quoted : text;
}

/** Graphviz refuses a string of more than 16,384 bytes, and nobody reads a label that long. */
function shortened(text: string): string {
  return text.length > 200 ? text.slice(0, 199).replace(/[\ud800-\udbff]$/, "") + "…" : text;
}
