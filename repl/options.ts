import { closest, LivedagError } from "../src/index";
import { didYouMean } from "./suggestion";

/** An option of the command line or of a dot-command. */
export interface Option {
  readonly name: string;
  readonly short?: string;
  /** What its value stands for, if it takes one. */
  readonly value?: string;
  readonly summary: string;
}

/**
 * The words that are not options, and each option's values in order. An option that takes no value has an empty string.
 */
export interface Words {
  readonly plain: string[];
  readonly values: Map<string, string[]>;
}

/**
 * Sorts `words` by the options that are `known`. Node's own parseArgs would refuse `-e "-x"`, word its errors for
 * programmers, and suggest nothing.
 */
export function sortWords(words: readonly string[], known: readonly Option[]): Words {
  const plain: string[] = [];
  const values = new Map<string, string[]>();
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return { plain: plain.concat(words.slice(i + 1)), values };
    const [, typed, attached] = /^(--[^=]*|-.+)(?:=([^]*))?$/.exec(words[i]) ?? [];
    if (typed === undefined) {
      plain.push(words[i]);
      continue;
    }
    const option = known.find(({ name, short }) => typed === name || typed === short);
    if (!option) {
      const near = closest(
        typed.replace(/^-+/, "--"),
        known.map(({ name }) => name),
      );
      throw new LivedagError("usage", `There is no option ${typed}.`, { hint: didYouMean(near) });
    }
    if (!option.value && attached !== undefined) throw new LivedagError("usage", `${typed} takes no value.`);
    const value = option.value ? (attached ?? words[++i]) : "";
    if (
      value === undefined ||
      (attached === undefined && known.some(({ name, short }) => [name, short].includes(value)))
    ) {
      throw new LivedagError("usage", `${typed} needs a value.`, { hint: `write ${typed} ${option.value}` });
    }
    if (!values.has(option.name)) values.set(option.name, []);
    values.get(option.name)!.push(value);
  }
  return { plain, values };
}

/** The value of an option that may be given once. */
export function single({ values }: Words, name: string): string | undefined {
  const given = new Set(values.get(name));
  if (given.size > 1) throw new LivedagError("usage", `${name} is given twice, with different values.`);
  return [...given][0];
}
