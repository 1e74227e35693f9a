// What a file seems to hold, where its extension does not say. The dialog shows each guess, and the user can change it.
import { formatOf, LivedagError, type ReadOptions, readRoots } from "livedag";
import { isPlain, type LoadOptions, readOptions, type Shape } from "./reading";

/** How much of a file is tried. */
const SAMPLE_BYTES = 1 << 16;

/** The start of a file that has a root on each line, up to the end of a line. Any other file is whole. */
export function sampleOf(path: string, content: ArrayBuffer): Uint8Array {
  const bytes = new Uint8Array(content);
  if (bytes.length <= SAMPLE_BYTES || !(isPlain(path) || formatOf(path) === "jsonl")) return bytes;
  // A cut inside a line could split a character. In UTF-16, a line feed is two bytes.
  const end = bytes.indexOf(10, SAMPLE_BYTES);
  return end < 0 ? bytes : bytes.subarray(0, end + (bytes[0] === 0xff ? 2 : 1));
}

function faultsIn(sample: Uint8Array, options: ReadOptions): { good: number; faults: LivedagError[] } {
  const faults: LivedagError[] = [];
  try {
    return { good: Array.from(readRoots(sample, { ...options, onBad: (error) => faults.push(error) })).length, faults };
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    return { good: 0, faults: [...faults, error] };
  }
}

/** A formula that looks like another notation fails with a hint that names it, so this takes the one that is named most often. */
function detectNotation(sample: Uint8Array, options: ReadOptions): string | undefined {
  const votes = new Map<string, number>();
  for (const { hint } of faultsIn(sample, options).faults) {
    const notation = /--notation (\w+)/.exec(hint ?? "")?.[1];
    if (notation) votes.set(notation, (votes.get(notation) ?? 0) + 1);
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** Whether the first lines all have one and the same delimiter, outside brackets and quotes. */
function looksLikeTable(sample: Uint8Array): boolean {
  // Only signs of ASCII count here, and without its zeros UTF-16 has the same ones.
  const start = new TextDecoder().decode(sample.subarray(0, 4096).filter(Boolean));
  const lines = start
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(?:#|$)/.test(line))
    .slice(0, 5);
  const outer = lines.map((line) => {
    let [text, depth] = ["", 0];
    for (const sign of line.replace(/"[^"]*"|\\.|\blet\b.*\bin\b/g, "")) {
      depth += "([{".includes(sign) ? 1 : ")]}".includes(sign) ? -1 : 0;
      if (depth === 0) text += sign;
    }
    return text;
  });
  return [",", ";", "\t"].some((delimiter) => {
    const counts = outer.map((line) => line.trim().replace(/;$/, "").split(delimiter).length);
    return counts.length > 1 && counts.every((count) => count > 1);
  });
}

function withNotation(path: string, sample: Uint8Array, shape: Shape | undefined, chosen: LoadOptions): ReadOptions {
  const options = readOptions(path, shape, chosen);
  const readsFormulas = shape === "lines" || shape === "column" || options.parse !== undefined;
  if (!readsFormulas || options.notation) return options;
  return { ...options, notation: detectNotation(sample, options) ?? "livedag" };
}

/** A table holds formulas if the reader finds their column, and they are more than names such as `left-pad`. */
function detectShape(path: string, sample: Uint8Array, chosen: LoadOptions): Shape {
  if ((formatOf(path) ?? "lines") === "lines" && !looksLikeTable(sample)) return "lines";
  const { good, faults } = faultsIn(sample, withNotation(path, sample, "column", chosen));
  return good > faults.length ? "column" : "records";
}

/** How a file will be read: as the user has chosen, and otherwise as it looks. `notation` is set if it has formulas in one. */
export function settle(
  path: string,
  content: ArrayBuffer,
  chosen: LoadOptions,
): { shape?: Shape; options: ReadOptions } {
  const sample = sampleOf(path, content);
  const shape = isPlain(path) ? (chosen.shape ?? detectShape(path, sample, chosen)) : undefined;
  return { shape, options: withNotation(path, sample, shape, chosen) };
}
