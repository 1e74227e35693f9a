import { LivedagError, type ReadOptions, readRoots } from "livedag";

/** How much of a file is tried. */
const SAMPLE_BYTES = 1 << 16;

/**
 * The notation that a file seems to be in, if it is not livedag's own. A formula that looks like another notation
 * fails with a hint that names it, so this takes the one that is named most often.
 */
export function detectNotation(content: ArrayBuffer, options: ReadOptions): string | undefined {
  const votes = new Map<string, number>();
  const onBad = ({ hint }: LivedagError): void => {
    const notation = /--notation (\w+)/.exec(hint ?? "")?.[1];
    if (notation) votes.set(notation, (votes.get(notation) ?? 0) + 1);
  };
  const bytes = new Uint8Array(content);
  // A cut inside a line could split a character, and the rest would then pass for another encoding.
  const end = bytes.length > SAMPLE_BYTES ? bytes.lastIndexOf(10, SAMPLE_BYTES) + 1 : bytes.length;
  try {
    Array.from(readRoots(bytes.subarray(0, end), { ...options, onBad }));
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    onBad(error);
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}
