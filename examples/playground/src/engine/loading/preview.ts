import { formatOf, LivedagError, type Term } from "livedag";
import { brief } from "../brief";
import type { Collection } from "../collection/collection";
import { faultOf } from "../fault";
import type { Fault } from "../protocol";
import { type Shown, shown } from "../rows/answer";
import { sampleOf, settle } from "./detection";
import { type Dropped, globOf, isJson, type LoadOptions, readable, rootsOf, type Shape } from "./reading";

/** What a load would do, as far as the start of its first file shows. */
export interface Preview {
  readonly shape?: Shape;
  /** Whether its records can be given a head, and fields with formulas. */
  readonly hasRecords: boolean;
  readonly notation?: string;
  /** The start of a script, which is run and not read. */
  readonly script?: string;
  readonly first: readonly (Shown & { readonly key: string })[];
  /** How many roots there are, if all were read. */
  readonly count?: number;
  readonly warnings: readonly Fault[];
  readonly bad: readonly Fault[];
  /** What keeps the whole file from being read. */
  readonly fault?: Fault;
  /** How many stored roots these files will replace. */
  readonly replaces: number;
}

const [SHOWN_ROOTS, SHOWN_FAULTS, MOST_ROOTS] = [4, 3, 2000];
const ONE_NAME = /^(?:pi|mu|nu|xi|eta|rho|tau|phi|chi|psi|inf|nan|d.)$/;

export const isScript = (files: readonly Dropped[]): boolean => files.length === 1 && formatOf(files[0].path) === "dag";

/** In livedag's notation and in Python, `mc^2` is the square of one symbol, which a physicist does not mean. */
function warnOfProducts(terms: readonly Term[]): LivedagError[] {
  const nodes = [...terms];
  for (const node of nodes) {
    if (nodes.length > MOST_ROOTS) break;
    const isFormula = node.kind === "call" && /^[-+*/^=]$/.test(node.head!);
    const name =
      isFormula &&
      node.children.find(({ kind, name }) => kind === "symbol" && /^[a-zA-Z]{2}$/.test(name!) && !ONE_NAME.test(name!))
        ?.name;
    if (name) {
      const hint = `if it is a product, write ${[...name].join(" * ")}, or pick the notation LaTeX`;
      return [new LivedagError("joined-letters", `${name} is read as one name.`, { hint })];
    }
    nodes.push(...node.children.slice(0, MOST_ROOTS));
  }
  return [];
}

export async function preview(
  { store }: Collection,
  dropped: readonly Dropped[],
  chosen: LoadOptions,
): Promise<Preview> {
  const files = readable(dropped);
  const [{ path, file }] = files;
  if (isScript(files)) {
    const script = brief(await file.slice(0, 2000).text(), 600);
    return { script, hasRecords: false, first: [], warnings: [], bad: [], replaces: 0 };
  }
  const content = await file.arrayBuffer();
  const { shape, options } = settle(path, content, chosen);
  const sample = sampleOf(path, content);
  const [roots, warnings, bad]: [[string, Term][], LivedagError[], LivedagError[]] = [[], [], []];
  let fault: Fault | undefined;
  try {
    const listeners = { onWarning: warnings.push.bind(warnings), onBad: bad.push.bind(bad) };
    for (const root of rootsOf(sample, { ...options, ...listeners })) if (roots.push(root) === MOST_ROOTS) break;
  } catch (error) {
    fault = faultOf(error);
  }
  if (shape === "lines" && options.notation === "livedag" && !chosen.notation)
    warnings.push(...warnOfProducts(roots.map(([, term]) => term)));
  const isWhole = files.length === 1 && sample.length === content.byteLength && roots.length < MOST_ROOTS;
  const replaced = new Set(files.map(({ path }) => globOf(path) ?? path.replaceAll("*", "\\*")));
  return {
    shape,
    hasRecords: shape === "records" || isJson(path),
    notation: options.notation,
    first: roots.slice(0, SHOWN_ROOTS).map(([key, term]) => ({ key, ...shown(term) })),
    count: isWhole ? roots.length : undefined,
    warnings: warnings.slice(0, SHOWN_FAULTS).map(faultOf),
    bad: bad.slice(0, SHOWN_FAULTS).map(faultOf),
    fault,
    replaces: new Set(
      [...replaced].flatMap((glob) => store.find("_ at root from $glob", { glob }).map(({ key }) => key)),
    ).size,
  };
}
