import { LivedagError, placing } from "../../dag/error";
import { definedFields, fromJS } from "../../dag/js/from-js";
import { normalName } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import { Term } from "../../dag/term";
import { NO_PARAMETERS, type ParameterValues } from "../match/state";
import { faultAt, querySpot } from "../syntax/syntax";

/** The values of a query's `$names`. A JavaScript string here is a string, never source text. */
export type Params = object;

/** The term for the value of a `$name`: as by `Term.fromJS`, but a field that is `undefined` is left out. */
export function parameterTerm(value: unknown): Term {
  return fromJS(Term, value, definedFields);
}

/** Something that a plan relies on, and that holds for the parameters that it was compiled for. */
type Assumption = (parameters: ParameterValues) => boolean;

/** The parameters that a plan reads, and what it takes their values to be like. */
export interface Signature {
  readonly names: readonly string[];
  readonly assumptions: readonly Assumption[];
}

/**
 * The compiler's view of the parameters of one call. A plan holds none of their values, but it may depend on their
 * shape, such as whether `$x` is a number. Each such question is noted, so that the plan can serve every later call for
 * which the answers are the same.
 */
export class Specialization {
  /** The values of the `$names` that have been read so far. */
  readonly values = new Map<string, Term>();
  /** How often a `$name` has been read so far, also by way of a view. */
  reads = 0;
  private readonly assumptions: Assumption[] = [];

  /** With `literal`, the values are compiled in as if they were written in the text, and the plan serves this call alone. */
  constructor(
    private readonly params: Params | undefined,
    readonly literal = false,
  ) {}

  get signature(): Signature {
    return { names: [...this.values.keys()], assumptions: this.assumptions };
  }

  /** The value of the `$name` that stands at `offset` in `text`. */
  read(name: string, text: string, offset: number): Term {
    this.reads++;
    if (!this.values.has(name)) {
      const given = givenValue(this.params, name);
      if (given === undefined) throw this.missing(name, text, offset);
      this.values.set(
        name,
        placing(querySpot(text, offset), () => parameterTerm(given)),
      );
    }
    return this.values.get(name)!;
  }

  /** Answers a question about the values that have been read, and notes that the plan relies on the answer. */
  assume<T>(question: (parameters: ParameterValues) => T): T {
    const answer = question(this.values);
    this.assumptions.push((parameters) => question(parameters) === answer);
    return answer;
  }

  /**
   * The variant of a view that fits this call. The plan being compiled takes over the variant's names and assumptions.
   */
  choose<T extends { readonly signature: Signature }>(variants: Variants<T>): T {
    const { variant, parameters } = variants.for(this.params);
    this.reads += parameters.size;
    for (const [name, value] of parameters) this.values.set(name, value);
    for (const assumption of variant.signature.assumptions)
      if (!this.assumptions.includes(assumption)) this.assumptions.push(assumption);
    return variant;
  }

  private missing(name: string, text: string, offset: number): LivedagError {
    const keys = Object.keys(this.params ?? {});
    const near = closest(name, keys);
    let hint = near ? `did you mean $${near}?` : `pass it in params, as in { ${name}: 1 }`;
    if (keys.some((key) => normalName(key) === name)) hint = "it is undefined in params; pass null for none";
    else if (`$${name}` in (this.params ?? {})) hint = `in params its name has no $, as in { ${name}: 1 }`;
    return faultAt(text, offset, "missing-parameter", `The parameter $${name} has no value.`, hint);
  }
}

function givenValue(params: Params | undefined, name: string): unknown {
  if (params === undefined || params === null) return undefined;
  const key = Object.hasOwn(params, name) ? name : Object.keys(params).find((key) => normalName(key) === name);
  return key === undefined ? undefined : (params as Readonly<Record<string, unknown>>)[key];
}

/**
 * Most queries need one variant, or a few. But under laws a plan may be specialized to a whole value, so there is a
 * cap.
 */
const MAX_VARIANTS = 32;

/** What has been compiled of one query or view, for each shape of its parameters. */
export class Variants<T extends { readonly signature: Signature }> {
  private readonly known: T[] = [];

  constructor(private readonly compile: (parameters: Specialization) => T) {}

  /** The variant for a call, which is compiled if need be, and the values to run it with. */
  for(params: Params | undefined): { variant: T; parameters: ParameterValues } {
    const { known } = this;
    const parameters = known.length > 0 ? valuesOf(known[0].signature.names, params) : undefined;
    for (let i = 0; parameters && i < known.length; i++)
      if (fits(known[i].signature, parameters)) return { variant: known[i], parameters };
    // If a value is missing or bad, the compiler says so, and points at its place in the text.
    const specialization = new Specialization(params);
    const variant = this.compile(specialization);
    if (known.push(variant) > MAX_VARIANTS) known.shift();
    return { variant, parameters: new Map(specialization.values) };
  }
}

function valuesOf(names: readonly string[], params: Params | undefined): ParameterValues | undefined {
  if (names.length === 0) return NO_PARAMETERS;
  const values = new Map<string, Term>();
  try {
    for (let i = 0; i < names.length; i++) values.set(names[i], parameterTerm(givenValue(params, names[i])));
  } catch (error) {
    if (error instanceof LivedagError) return undefined;
    throw error;
  }
  return values;
}

/** An assumption that cannot even be worked out, as when a number passes the limit of digits, does not hold. */
function fits({ assumptions }: Signature, parameters: ParameterValues): boolean {
  try {
    for (let i = 0; i < assumptions.length; i++) if (!assumptions[i](parameters)) return false;
  } catch (error) {
    if (error instanceof LivedagError) return false;
    throw error;
  }
  return true;
}
