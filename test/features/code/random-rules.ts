// Rules that are made of a file's own code: one node with holes is the pattern, and another the template.
import { locate, type Path, type Term } from "../../../src/index";

const PART =
  /Expression$|Statement$|^(?:VariableDeclaration|Identifier|Literal|JSXElement|TS(?:TypeReference|UnionType))$/;
const RUN = new Set(["arguments", "elements", "properties", "params", "body"]);

interface Part {
  term: Term;
  path: Path;
}

function partsOf(term: Term, path: Path = [], all: Part[] = []) {
  if (
    PART.test(term.head ?? "") ||
    (term.kind === "list" && RUN.has(path.at(-1) as string) && term.children.length > 0)
  )
    all.push({ term, path });
  for (const [step, child] of term.fields ?? term.children.entries()) partsOf(child, [...path, step], all);
  return all;
}

/** `random(n)` gives a whole number below `n`. Some of the rules are no valid code, and are refused. */
export function randomRules(source: string, name: string, root: Term, random: (below: number) => number) {
  const nodes = partsOf(root).filter(
    ({ term }) => term.kind === "record" && !/^(?:Identifier|Literal)$/.test(term.head!),
  );
  const pick = <T>(items: T[]) => items[random(items.length)];

  /** The text of a node, in which `slot` may replace each of its parts. */
  function withHoles({ term, path }: Part, slot: (isRun: boolean) => string | undefined) {
    const { start, end } = locate(source, path, { name });
    const holes = partsOf(term, path)
      .slice(1)
      .map((part) => ({ ...part, at: locate(source, part.path, { name }) }));
    let [text, done] = ["", start];
    for (const { term, at } of holes.sort((a, b) => a.at.start - b.at.start)) {
      const isDue = at.start >= done && (at.text.length > 60 || random(2) === 0);
      const filler = isDue && slot(term.kind === "list");
      if (!filler) continue;
      text += source.slice(done, at.start) + filler + (/Statement|Declaration/.test(term.head ?? "") ? ";" : "");
      done = at.end;
    }
    return text + source.slice(done, end);
  }

  return () => {
    const [ones, runs]: string[][] = [[], []];
    const from = pick(nodes);
    const pattern = withHoles(from, (isRun) =>
      isRun ? runs[runs.push(`$$$R${runs.length}`) - 1] : ones[ones.push(`$S${ones.length}`) - 1],
    );
    const kind = ({ term }: Part) =>
      /Statement|Declaration|^TS\w*Type/.exec(term.head!)?.[0].replace("Declaration", "Statement").slice(0, 2);
    const to = random(4) === 0 ? from : pick(nodes.filter((node) => kind(node) === kind(from)));
    const template = withHoles(to, (isRun) => pick(isRun ? runs : ones));
    const tag = kind(from) === "TS" ? "type" : "ts";
    return `${tag}${JSON.stringify(pattern)} => ${tag}${JSON.stringify(template)}`;
  };
}
