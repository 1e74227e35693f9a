import { gzipSync } from "node:zlib";
import { each } from "../call";
import { linesOf, livedag } from "../in-process";
import { write } from "../scratch";

test("--prefix goes before named and unnamed keys, and the old roots stay", async () => {
  write({ "a.txt": "area: r^2\n7" });
  const keys = await linesOf(["--load", "a.txt", ...each(".load a.txt --prefix new/", ".keys")]);
  expect(keys).toEqual(["area", "a/2", "new/area", "new/a/2"]);
});

test("--columns names the fields, and each needs a name of its own", async () => {
  write({ "g.edges": "# a graph\n1 2" });
  expect(await linesOf(each('.load g.edges --columns "a, b"', "get g/1"))).toEqual(["{a: 1, b: 2}"]);
  for (const names of ["a,a", "a,", ""]) expect((await livedag(["--columns", names])).status).toBe(2);
});

describe("a packed file", () => {
  test("goes by the name of what it holds, and an error has its whole name", async () => {
    write({ "t.jsonl.GZ": gzipSync("[1]\n"), "s.dag.gz": gzipSync("get t/1"), "bad.txt.gz": gzipSync("1\n)") });
    expect(await linesOf(["--load", "t.jsonl.GZ", "s.dag.gz"])).toEqual(["[1]"]);
    expect((await livedag(["--load", "bad.txt.gz"])).stderr).toMatch(/^bad\.txt\.gz:2:1: /);
  });

  test("is refused if it is cut short, and read as it is if it has been unpacked already", async () => {
    write({ "cut.txt.gz": gzipSync("f(x)\n").subarray(0, 15), "plain.txt.gz": "a: 1" });
    expect(await livedag(["--load", "cut.txt.gz"])).toMatchObject({
      status: 1,
      stderr: "Cannot unpack cut.txt.gz: it is cut short or damaged.\n",
    });
    expect(await linesOf(["--load", "plain.txt.gz", "-e", "get a"])).toEqual(["1"]);
  });

  test("is taken from a folder that has no other data", async () => {
    write({ "d/a.txt.gz": gzipSync("1"), "d/b.ari": "(rule a b)" });
    expect(await linesOf(["--load", "d", "-e", ".keys"])).toEqual(["a/1", "b/1"]);
    write({ "d/a.txt": "2" });
    expect(await livedag(["--load", "d", "-e", "get a/1"])).toMatchObject({
      stdout: "2\n",
      stderr: expect.stringContaining("2 that must be named"),
    });
  });
});
