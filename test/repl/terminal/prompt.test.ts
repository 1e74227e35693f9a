// The editor by itself, without a terminal. What it draws is tested in tmux.
import { EventEmitter } from "node:events";
import { History } from "../../../repl/terminal/editor/history";
import { Prompt } from "../../../repl/terminal/editor/prompt";
import { highlight } from "../../../repl/terminal/highlight";
import { read, scratch, write } from "../scratch";

const [UP, DOWN, RIGHT, LEFT, HOME, DELETE] = ["A", "B", "C", "D", "H", "3~"].map((code) => "\x1b[" + code);
const [BACKSPACE, NEWLINE, SEARCH, UNDO] = ["\x7f", "\x1b\r", "\x12", "\x1f"];
const pasted = (text: string) => "\x1b[200~" + text + "\x1b[201~";

/** What stands at the prompt after these keys, with | at the cursor. */
async function after(keys: string) {
  const history = new History("");
  for (const entry of ["find a\nwhere b", "count Card", "find c", "count card"]) history.add(entry);
  const keyboard = { typed: keys + "|", ended: true };
  const screen = Object.assign(new EventEmitter(), { write() {} });
  const syntax = {
    isWhole: (text) => !text.endsWith(","),
    complete: () => [["fig", "file"], "f"],
    highlight: () => [],
  };
  const prompt = new Prompt(keyboard as never, screen as never, history, syntax as never);
  const { text } = await prompt.ask("> ");
  prompt.close();
  return text;
}

test.each([
  ["Enter goes on with an unfinished statement", "a,\rb", "a,\nb|"],
  ["Alt-Enter goes on with any", "ab" + LEFT + NEWLINE, "a\n|b"],
  ["Left and Right cross lines", "a,\rb" + LEFT + LEFT + "1" + RIGHT, "a,1\n|b"],
  ["Backspace joins lines", "a,\rb" + HOME + BACKSPACE, "a,|b"],
  ["Delete joins lines", "a,\rb" + HOME + LEFT + DELETE, "a,|b"],
  ["Up keeps the column, by characters", "😀😀,\rb" + UP, "😀|😀,\nb"],
  ["readline's keys work within the line", "a,\rone two\x1bb\x0b\x01\x19", "a,\ntwo|one "],
  ["an edit can be undone", "a,\rb\x15" + UNDO, "a,\nb|"],
  ["a paste within a statement does not run it", "[]" + LEFT + pasted("a\r\n\tb\x1b"), "[a\n b|]"],
  ["Up passes whole statements", UP.repeat(9) + DOWN, "count Card|"],
  ["Up goes by the start that is typed", "find" + UP + UP, "find a\nwhere b|"],
  ["Down leads back to the draft", "f" + UP + DOWN, "f|"],
  ["after another key, Up moves within the statement", "find" + UP + UP + LEFT + UP, "find a|\nwhere b"],
  ["a search looks into all lines", SEARCH + "whe" + RIGHT, "find a\nw|here b"],
  ["a search goes on to older matches", SEARCH + "card" + SEARCH + SEARCH + HOME, "|count Card"],
  ["a search with a capital minds case", SEARCH + "Cax" + BACKSPACE + HOME, "|count Card"],
  ["Ctrl-G gives a search up", "x" + SEARCH + "find\x07", "x|"],
])("%s", async (_, keys, expected) => {
  expect(await after(keys)).toBe(expected);
});

test("the history's file gives back what was added, also when it is cut", () => {
  const statements = ["find a\n\n\twhere b", "get a"];
  write({ history: Array.from({ length: 2000 }, (_, i) => "get " + i + "\n").join("") });
  const history = new History(scratch("history"));
  for (const statement of [...statements, "get a", " "]) history.add(statement);
  for (let run = 0; run < 2; run++)
    expect(new History(scratch("history")).entries.slice(-3)).toEqual(["get 1999", ...statements]);
  expect(read("history")).toMatch(/^get 1002\n/);
});

test.each([
  ['find {from: ?a, to: "where"} where ?a > $n # ?b', '1:find 36:?a 32:"where" 1:where 36:?a 33:$n 2:# ?b'],
  [".load in/2.txt", "1:.load"],
  ["fin", ""],
  ["fin x1", "31:fin"],
])("the colours of %s", (text, expected) => {
  const spans = highlight(text, ["find", ".load"]);
  expect(spans.map(({ start, end, style }) => style + ":" + text.slice(start, end)).join(" ")).toBe(expected);
});
