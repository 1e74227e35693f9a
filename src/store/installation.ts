// Puts the features of one store together: the language of its queries, and the methods that they carry out.
import { AGGREGATES } from "../engine/state/accumulators";
import type { Language } from "../query/language";
import { FEATURE_OF_FUNCTION, leftOut } from "../query/left-out";
import { BUILTINS, nameOf } from "../query/values/functions/table";
import type { Builtin } from "../query/values/scope";
import { badArgument } from "./arguments";
import type { Feature, FeatureMethods, StoreContext } from "./feature";

const FEATURE_OF_METHOD: Readonly<Record<keyof FeatureMethods, string>> = {
  explain: "diagnose",
  why: "diagnose",
  whyFact: "diagnose",
  onWarning: "diagnose",
  rewrite: "rewriting",
  normalize: "rewriting",
  validateRule: "rewriting",
  check: "checks",
  watchCheck: "checks",
  validateCheck: "checks",
  modify: "modify",
  collections: "schemas",
  pendingLayer: "optimistic",
};

/** The build's features, and those of the user's option that are not among them. */
export function withAdded(defaults: readonly Feature[], added: readonly Feature[] | undefined): readonly Feature[] {
  if (added === undefined) return defaults;
  if (!Array.isArray(added) || [...added].some((each) => typeof each !== "object" || typeof each?.name !== "string")) {
    const hint = 'import { rewriting } from "livedag/features", and write { features: [rewriting] }';
    throw badArgument("The option features is an array of what livedag/features exports.", hint);
  }
  const all = new Set([...defaults, ...added]);
  return all.size === defaults.length ? defaults : [...all];
}

/** By list of features. What is cached for a language, such as a text that has been read, then serves many stores. */
const languages = new WeakMap<readonly Feature[], Language>();

/** The language of these features, without what belongs to one store. */
export function languageOf(features: readonly Feature[]): Language {
  const known = languages.get(features);
  if (known) return known;
  const aggregates = new Map(
    [...AGGREGATES, ...features.flatMap((feature) => feature.aggregates ?? [])].map((each) => [each.name, each]),
  );
  // Such a name may be an aggregate's, and its call should fail for the missing feature, and not for its syntax.
  const isLeftOut = (name: string): boolean =>
    FEATURE_OF_FUNCTION.has(name) && !features.some((feature) => feature.name === FEATURE_OF_FUNCTION.get(name));
  const language: Language = {
    syntax: {
      takesDistinct: (name) => aggregates.has(name) || isLeftOut(name),
      codeReader: features.find(({ codeReader }) => codeReader)?.codeReader,
    },
    functions: new Map(),
    builtins: byName([...BUILTINS, ...features.flatMap((feature) => feature.functions ?? [])]),
    aggregates,
    theory: features.find(({ theory }) => theory)?.theory,
    along: features.find(({ along }) => along)?.along,
    actions: features.find(({ actions }) => actions)?.actions,
    rules: new Map(),
  };
  languages.set(features, language);
  return language;
}

function byName(builtins: readonly Builtin[]): Map<string, Builtin> {
  return new Map(builtins.map((builtin) => [nameOf(builtin), builtin]));
}

/** What the user's options add to the language. */
type Own = Pick<Language, "functions"> & Pick<Language["syntax"], "parseJavaScript">;

/** @internal The features of one store, opened for it. */
export class Installation {
  readonly language: Language;
  private readonly methods: Partial<FeatureMethods>[] = [];

  constructor(features: readonly Feature[], store: StoreContext, { functions, parseJavaScript }: Own) {
    const builtins: Builtin[] = [];
    for (const feature of features) {
      const opened = feature.open?.(store);
      if (opened?.methods) this.methods.push(opened.methods);
      if (opened?.functions) builtins.push(...opened.functions);
    }
    let language = languageOf(features);
    if (functions.size > 0) language = { ...language, functions };
    if (builtins.length > 0) language = { ...language, builtins: new Map([...language.builtins, ...byName(builtins)]) };
    if (parseJavaScript) language = { ...language, syntax: { ...language.syntax, parseJavaScript } };
    this.language = language;
  }

  /** `what` is the user's word for the use, in case the feature is left out. */
  method<Name extends keyof FeatureMethods>(name: Name, what: string = name): FeatureMethods[Name] {
    const method = this.methods.find((methods) => methods[name])?.[name];
    if (!method) throw leftOut(what, FEATURE_OF_METHOD[name]);
    return method;
  }
}
