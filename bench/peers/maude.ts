// Rule sets as Maude's functional modules: rules become equations, its fastest kind of rewriting.
import { spawnSync } from "node:child_process";
import { timedProcess } from "../harness/measure";

const TOKEN = /\?\w+|`[^`]*`|[A-Za-z_]\w*|\S/g;

/** Undefined where Maude is not installed. */
export function maudeVersion(): string | undefined {
  const { status, stdout } = spawnSync("maude", ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

interface Operator {
  name: string;
  arity: number;
}

/** The operators and variables of a module. They get new names, since `_`, `true` and others mean something to Maude. */
class Signature {
  #numbers = new Map<string, number>();
  #declarations = new Set<string>();

  /** A term of calls, symbols and slots in Maude's spelling. */
  translate(text: string): string {
    const tokens = text.match(TOKEN) ?? [];
    const open: Operator[] = [];
    const declare = ({ name, arity }: Operator) => this.#declarations.add(`op ${name} : ${"T ".repeat(arity)}-> T .`);
    const parts = tokens.map((token, at) => {
      if (token === ",") open.at(-1)!.arity++;
      if (token === ")") declare(open.pop()!);
      if ("(,)".includes(token)) return token;
      if (!/^(\?\w|`.|[A-Za-z_])/.test(token)) throw new Error(`There is no translation of ${token} in ${text}.`);
      if (!this.#numbers.has(token)) this.#numbers.set(token, this.#numbers.size);
      const name = `n${this.#numbers.get(token)}`;
      if (token.startsWith("?")) this.#declarations.add(`var ${name} : T .`);
      else if (tokens[at + 1] === "(") open.push({ name, arity: 1 });
      else declare({ name, arity: 0 });
      return name;
    });
    return parts.join("");
  }

  /** A term that Maude printed, in livedag's spelling. */
  restore(text: string): string {
    const names = [...this.#numbers.keys()];
    return text.replace(/n(\d+)/g, (_, number) => names[number]);
  }

  toString(): string {
    return [...this.#declarations].join("\n");
  }
}

function equation(rule: string, signature: Signature): string {
  const [sides, guard] = rule.split(" where ");
  const [left, right] = sides.split(" => ").map((side) => signature.translate(side));
  if (guard === undefined) return `eq ${left} = ${right} .`;
  const conditions = guard.split(" and ").map((condition) => {
    const [, a, comparison, b] = /^normal\((.*)\) ([=!]=) normal\((.*)\)$/.exec(condition) ?? [];
    if (!comparison) throw new Error(`There is no translation of the condition ${condition}.`);
    return `${signature.translate(a)} ${comparison === "==" ? "=" : "=/="} ${signature.translate(b)}`;
  });
  return `ceq ${left} = ${right} if ${conditions.join(" /\\ ")} .`;
}

/** The text of a Maude program that reduces `terms` by `rules`, and a way to run it once it is in a file. */
export function maudeProgram(
  rules: string[],
  terms: string[],
): { text: string; run(file: string): { ms: number; results: string[] } } {
  const signature = new Signature();
  const equations = rules.map((rule) => equation(rule, signature));
  const commands = terms.map((term) => `reduce ${signature.translate(term)} .`);
  const module = ["fmod RULES is", "sort T .", signature, ...equations, "endfm"];
  return {
    text: ["set show command off .", "set show stats off .", ...module, ...commands, "quit", ""].join("\n"),
    run(file) {
      // Maude recurses on the machine's stack, which deep terms would overflow.
      const command = 'ulimit -s "$(ulimit -H -s)"; exec maude -no-banner -no-advise -no-wrap -batch "$0"';
      const { ms, output } = timedProcess("sh", ["-c", command, file]);
      return { ms, results: Array.from(output.matchAll(/^result T: (.*)$/gm), ([, text]) => signature.restore(text)) };
    },
  };
}
