import { closest } from "../../src/index";
import { BOLD, DIM } from "../display/colour";
import type { Output } from "../display/output";
import { wrapped } from "../display/text";
import { didYouMean } from "../suggestion";
import { type Command, type Topic, usageOf } from "./command";
import { TOPICS } from "./topics";

/** The commands under their headings. */
export type Sections = readonly (readonly [title: string, commands: readonly Command[]])[];

/** The `.help` command of the table that `sections` gives, which holds that command too. */
export function helpOn(sections: () => Sections): Command {
  return {
    name: ".help",
    takes: "[TOPIC]",
    summary: "list the commands, or explain one",
    examples: [".help find", ".help patterns"],
    knownAs: ["h", "?", "man"],
    completes: "topic",
    run({ output }, statement) {
      const word = statement.take(/\S+/y);
      statement.end();
      if (word === undefined) return output.line(overview(sections(), output));
      const topics = new Map([...sections().flatMap(([, commands]) => commands), ...TOPICS].map((t) => [t.name, t]));
      const topic = topics.get(word) ?? topics.get(`.${word}`) ?? topics.get(`${word}s`);
      if (topic) return output.line(page(topic, output));
      const hint = didYouMean(closest(word, topics.keys()) ?? closest(`.${word}`, topics.keys()));
      throw statement.error("unknown-topic", `There is no help on ${word}.`, hint ?? ".help lists the topics");
    },
  };
}

function overview(sections: Sections, { paint, screen }: Output): string {
  const width = Math.max(...sections.flatMap(([, commands]) => commands.map((command) => usageOf(command).length))) + 2;
  const entry = (command: Command): string => `  ${usageOf(command).padEnd(width)}${paint(DIM, command.summary)}`;
  const topics = TOPICS.map(({ name }) => name).join(", ");
  return [
    ...sections.flatMap(([title, commands]) => [paint(BOLD, title), ...commands.map(entry)]),
    "",
    wrapped(`.help TOPIC has examples, for each of these and for: ${topics}.`, screen?.columns),
  ].join("\n");
}

function page(topic: Topic | Command, { paint, screen }: Output): string {
  const { summary, details, examples } = topic;
  const title = `${paint(BOLD, "run" in topic ? usageOf(topic) : topic.name)}  ${paint(DIM, summary)}`;
  const transcript = examples?.map((example) => `  ${paint(DIM, ">")} ${example}`).join("\n");
  return [title, details && wrapped(details, screen?.columns), transcript].filter(Boolean).join("\n\n");
}
