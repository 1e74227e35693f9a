// Loads a table of integrals in LaTeX, finds its duplicates and a family of formulas, and writes that family as a document.
// The arguments are the .tex file to write, and a table of your own with the columns name and formula.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRoots, Store, type Term, writeRoots } from "livedag";

const [output, table = join(__dirname, "integrals.csv")] = process.argv.slice(2);

const store = new Store();
const report = ({ message }: Error): void => console.error(message);
const options = { name: table, notation: "latex", head: "Entry", parse: ["formula"], keyColumn: "name" };
store.putAll(readRoots(readFileSync(table), { ...options, onBad: report, onWarning: report }));
console.log(`${store.size} formulas`);

// canonical gives one term for all the ways to write a formula, so it is what the rows are grouped by.
const duplicates = store.find(`
  ?entry @ Entry{formula: ?f} modulo algebra
  select canonical(?f) as ?form, list(key(?entry)) as ?keys having count() > 1`);
for (const { bindings } of duplicates) {
  const [original, ...copies] = bindings.keys.toJS() as string[];
  for (const copy of copies) {
    console.log(`${copy} repeats ${original}`);
    store.delete(copy);
  }
}

// ?a? and ?b? take whatever stands beside x, be it nothing, a minus or a divisor.
const family = store.find(`
  ?entry @ Entry{formula: ?f}, sqrt(?a? + ?b? * x) under ?entry modulo algebra
  where not contains(?a, x) and not contains(?b, x)
  select distinct key(?entry) as ?key, ?f, ?a, ?b`);
const formulas = new Map<string, Term>();
for (const { bindings } of family) {
  const key = bindings.key!.toJS() as string;
  console.log(`${key} has the root of a linear term: a = ${bindings.a}, b = ${bindings.b}`);
  formulas.set(key, bindings.f);
}

const document = writeRoots(formulas, "tex");
if (output === undefined) process.stdout.write(document);
else writeFileSync(output, document);
