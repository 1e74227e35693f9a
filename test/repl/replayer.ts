// The program behind `replay` in command.ts. It echoes each input line of the transcript on its standard input, and runs it.
import { readFileSync } from "node:fs";
import { nodeSession } from "../../repl/node-session";
import { runStatement } from "../../repl/runner";
import { whatComes } from "../../repl/script/continuation";
import { Splitter } from "../../repl/script/splitter";
import type { Statement } from "../../repl/script/statement";

async function main() {
  const session = nodeSession();
  const { output } = session;
  const splitter = new Splitter("<stdin>");
  async function run(statements: Statement[]) {
    for (const statement of statements) await runStatement(session, statement).catch((error) => output.error(error));
  }
  for (const line of readFileSync(0, "utf8").match(/^[>…]( .*)?$/gm) ?? []) {
    // A line with "…" comes together with the one before it, as in a paste.
    if (line[0] === ">" || whatComes(line.slice(1)) === "statement") await run(splitter.release());
    output.line((splitter.begun ? "…" : ">") + line.slice(1));
    await run(splitter.push(line.slice(2)));
  }
  await run(splitter.end());
  await session.close();
  output.flush();
}

void main();
