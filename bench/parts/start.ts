// Starting the shell, storing a term and answering a query, against a Node process that does nothing.
import { assertAgree } from "../harness/agreement";
import { median, timedProcess } from "../harness/measure";
import { atMost, type Row } from "../harness/rows";

const ROUNDS = 21;

export function run(): Row[] {
  const shell = [require.resolve("../../dist/cli/main.js"), "-e", "put e: m * c^2", "-e", "find ?base^2", "--json"];
  const [ours, theirs]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const { ms, output } = timedProcess(process.execPath, shell);
    assertAgree("the shell's query", [JSON.parse(output).bindings.base], ["c"]);
    ours.push(ms);
    theirs.push(timedProcess(process.execPath, ["-e", "0"]).ms);
  }
  const work = "Start the shell and answer one query";
  return [atMost(5, { work, peer: "`node -e 0`", ours: median(ours), theirs: median(theirs), unit: "ms" })];
}
