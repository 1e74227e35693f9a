import { livedag } from "../in-process";
import { write } from "../scratch";

test("a reader's warning goes to standard error, and changes no result", async () => {
  write({ "a.txt": "4!=24" });
  expect(await livedag(["--load", "a.txt", "-e", "get a/1"])).toEqual({
    status: 0,
    stdout: "4 != 24\n",
    stderr: expect.stringMatching(/^warning: a\.txt:1:2: This != .*\n {2}4!=24\n {3}\^\nhint: .*\n$/),
  });
});

test("a folder shows a kind of warning for three files, and counts the others", async () => {
  write(Object.fromEntries([..."abcde"].map((name) => [`in/${name}.txt`, ""])));
  const { stderr } = await livedag(["--load", "in", "-e", ".keys"]);
  expect(stderr.split("\n")).toEqual([
    ...[..."abc"].map((name) => `warning: The file "in/${name}.txt" holds no roots.`),
    "… and warnings of the kind no-roots in 2 more files",
    "",
  ]);
});
