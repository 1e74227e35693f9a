import type { LivedagError } from "../../../dag/error";
import { RECORD } from "../../../dag/label";
import { closest } from "../../../dag/suggestion";
import type { Term } from "../../../dag/term";
import { print, showField } from "../../../dag/text/printer";
import { asList, asNumber, asText, isSymbol } from "../../../dag/value/value";

/** The second argument of `shape`. */
export interface ShapeOptions {
  /** The names of the symbols that stay. */
  readonly keep: ReadonlySet<string>;
  readonly numbers: boolean;
  /** How many levels are told apart. */
  readonly depth: number;
}

export const NO_OPTIONS: ShapeOptions = {
  keep: new Set(["pi", "infinity", "true", "false", "null", "%pi", "%e", "%i"]),
  numbers: false,
  depth: Infinity,
};

const NAMES = ["keep", "numbers", "depth"];
export const EXAMPLE = "shape(?f, {keep: [x], numbers: true, depth: 2})";

/** Reads the options. `refuse` makes the error for a bad one. */
export function optionsOf(given: Term, refuse: (reason: string, hint: string) => LivedagError): ShapeOptions {
  const wrong = (what: string, value: Term): LivedagError =>
    refuse(`${what}, and this is ${print(value, 60)}.`, `write ${EXAMPLE}`);
  if (given.label.kind !== RECORD) throw wrong("The options of shape are a record", given);
  let options = NO_OPTIONS;
  for (const [name, value] of given.fields!) {
    if (name === "keep") {
      const names = asList(value)?.childArray().map(asText);
      if (!names?.every((each) => each !== undefined)) throw wrong("keep is a list of symbols", value);
      options = { ...options, keep: new Set([...options.keep, ...names]) };
    } else if (name === "numbers") {
      if (!isSymbol(value, "true") && !isSymbol(value, "false")) throw wrong("numbers is true or false", value);
      options = { ...options, numbers: isSymbol(value, "true") };
    } else if (name === "depth") {
      const depth = asNumber(value);
      if (!depth?.isInteger || depth.sign < 0) throw wrong("depth is a whole number of levels", value);
      options = { ...options, depth: depth.truncated() };
    } else {
      const near = closest(name, NAMES);
      throw refuse(`shape has no option ${showField(name)}.`, near ? `did you mean ${near}?` : `write ${EXAMPLE}`);
    }
  }
  return options;
}
