import { createReadStream } from "node:fs";
import { PassThrough, type Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { statementsFrom } from "../../../repl/script/stream";
import { scratch, write } from "../scratch";

/** The texts of the statements, in a list that grows as they are given out. */
function reading(stream: Readable) {
  const texts: string[] = [];
  async function read() {
    for await (const run of statementsFrom("<stdin>", stream)) for (const { text } of run) texts.push(text);
    return texts;
  }
  return { texts, all: read() };
}

test.each([
  ["find a\n", ["find a"]],
  ["find a\n\n# note\n  ", ["find a"]],
  ["find a\nget", ["find a"]],
  ["find a\n  whe", []],
  ["find a\n  where b > ", []],
  ["find a +\n", []],
])("when a pipe pauses after %j, it gives %j", async (text, expected) => {
  const pipe = new PassThrough();
  const { texts, all } = reading(pipe);
  pipe.write(text);
  await sleep(200);
  while (texts.length < expected.length) await sleep(10);
  expect(texts).toEqual(expected);
  pipe.end();
  await all;
});

test("what has arrived while a statement ran is read before the next one runs", async () => {
  const pipe = new PassThrough();
  const texts = [];
  pipe.write("get a\nfind b\n");
  for await (const run of statementsFrom("<stdin>", pipe)) {
    for (const { text } of run) if (texts.push(text) === 1) pipe.end("where c\n");
  }
  expect(texts).toEqual(["get a", "find b\nwhere c"]);
});

test("a writer whose block ends with a line gets the time to write the next", async () => {
  const pipe = new PassThrough();
  const { all } = reading(pipe);
  pipe.write("find a\n".padStart(4096, "\n"));
  setTimeout(() => pipe.end("where b\n"), 10);
  expect(await all).toEqual(["find a\nwhere b"]);
});

test("a file has no pauses", async () => {
  write({ "a.dag": "find a\nlimit 1\n".repeat(50) });
  const { all } = reading(createReadStream(scratch("a.dag"), { highWaterMark: 1 }));
  expect(await all).toEqual(Array(50).fill("find a\nlimit 1"));
});
