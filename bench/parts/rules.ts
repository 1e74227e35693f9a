// Rule sets, from the start of a process to the normal forms on its output. A rule set is a script of `rule` and `put`
// statements, one a line, and then `normalize`. Its terms are calls and symbols, and its guards compare `normal()`s.
import fs from "node:fs";
import path from "node:path";
import { parse } from "../../dist/index.js";
import { assertAgree } from "../harness/agreement";
import { temporaryFolder } from "../harness/folder";
import type { Inputs } from "../harness/inputs";
import { timedProcess } from "../harness/measure";
import { atMost, type Comparison, faster, featured, type Row, worstRow } from "../harness/rows";
import { maudeProgram, maudeVersion } from "../peers/maude";

/** Below this, a run shows how fast a program starts more than how fast it rewrites. */
const LONG_MS = 300;
/** It is run beside any rule sets, since it shows the speed where remembering normal forms gains nothing. */
const COUNTER = path.join(__dirname, "../data/rules/counter.dag");

function ruleFiles(rulesPath: string): string[] {
  if (!fs.statSync(rulesPath).isDirectory()) return [rulesPath];
  const names = fs.readdirSync(rulesPath).filter((name) => name.endsWith(".dag"));
  if (names.length === 0) throw new Error(`There is no .dag file in ${rulesPath}.`);
  return names.sort().map((name) => path.join(rulesPath, name));
}

function compare(file: string, folder: string, withoutMaude: boolean): Comparison {
  const [name, script] = [path.basename(file, ".dag"), fs.readFileSync(file, "utf8")];
  const rules = Array.from(script.matchAll(/^rule [^:]+: (.*)$/gm), ([, rule]) => rule);
  const roots = new Map(Array.from(script.matchAll(/^put ([^:]+): (.*)$/gm), ([, key, term]) => [key, term]));
  const program = maudeProgram(rules, [...roots.values()]);
  const maudeFile = path.join(folder, `${name}.maude`);
  fs.writeFileSync(maudeFile, program.text);

  const gets = [...roots.keys()].flatMap((key) => ["-e", `get ${key}`]);
  const ours = timedProcess(process.execPath, [require.resolve("../../dist/cli/main.js"), file, ...gets]);
  const theirs = withoutMaude ? undefined : program.run(maudeFile);
  // Maude prints trees, and livedag may print sharing.
  const canonical = (texts: string[]): string[] => texts.map((text) => String(parse(text).share()));
  if (theirs) assertAgree(name, canonical(ours.output.trim().split("\n")), canonical(theirs.results));
  const detail = "Each rule set";
  return { detail, work: `\`${name}\``, peer: "Maude", ours: ours.ms, theirs: theirs?.ms, unit: "ms" };
}

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function run({ rulesPath, alone }: Inputs): Row[] {
  const [folder, withoutMaude] = [temporaryFolder(), alone || !maudeVersion()];
  const all = ruleFiles(rulesPath).map((file) => compare(file, folder, withoutMaude));
  const work = "The rule set `counter.dag`, whose calls never repeat";
  const counter = atMost(4, { ...compare(COUNTER, folder, withoutMaude), detail: undefined, work });
  const long = all.filter(({ theirs = 0 }) => theirs > LONG_MS);
  if (long.length === 0) {
    const absent = withoutMaude ? "not run" : "the answers agree, but no set takes Maude over 0.3 s";
    return [{ work: "Rule sets", peer: "Maude", absent }, counter, ...all];
  }
  return [
    faster(3, {
      work: `Rule sets: the geometric mean of the ${long.length} long ones, of ${all.length}`,
      summary: true,
      peer: "Maude",
      ours: geometricMean(long.map(({ ours }) => ours)),
      theirs: geometricMean(long.map(({ theirs }) => theirs!)),
      unit: "ms",
    }),
    atMost(5, featured("Rule sets: the worst of them", worstRow(long))),
    counter,
    ...all,
  ];
}
