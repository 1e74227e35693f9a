import { type ReadOptions, readRoots } from "../../src/formats/read-roots";
import { writeRoots } from "../../src/formats/write-roots";
import { parse } from "../../src/dag/text/reader";
import type { Term } from "../../src/dag/term";
import { refusal } from "../refusal";

type Input = string | Uint8Array;

/** A file's roots, each as `key: term`. */
export const load = (name: string, input: Input, options: ReadOptions = {}) =>
  Array.from(readRoots(input, { name, ...options }), ([key, term]) => `${key}: ${term}`);

export const termsOf = (name: string, input: Input, options: ReadOptions = {}) =>
  Array.from(readRoots(input, { name, ...options }), ([, term]) => term);

/** The error that a file is refused with. */
export const fault = (name: string, input: Input, options: ReadOptions = {}) =>
  refusal(() => termsOf(name, input, options));

/** The first line of that error. */
export const complaint = (name: string, input: Input, options: ReadOptions = {}) =>
  fault(name, input, options).message.split("\n")[0];

/** The roots that load, and the places of those that do not. */
export function skippingBad(name: string, input: Input, options: ReadOptions = {}) {
  const bad: string[] = [];
  const good = load(name, input, { ...options, onBad: (error) => bad.push(/:(\d+:\d+):/.exec(error.message)![1]) });
  return { good, bad };
}

/** The file of some terms, keyed k1, k2 and so on. */
export const save = (format: string, ...terms: (Term | string)[]) =>
  writeRoots(
    terms.map((term, i) => [`k${i + 1}`, typeof term === "string" ? parse(term) : term]),
    format,
  );
