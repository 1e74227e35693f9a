import { each } from "../call";
import { linesOf, livedag } from "../in-process";
import { read, write } from "../scratch";

const LAWS = "name,lhs,rhs,year\nohm,U,R * I,1827\ngas,p * V,n * R * T,\n";
const OPTIONS = "--head Law --parse lhs --parse rhs --key-column name";

test("the options for records work on the command line and after .load", async () => {
  write({ "laws.csv": LAWS });
  const expected = ['Law{name: "ohm", lhs: U, rhs: R * I, year: 1827}'];
  expect(await linesOf(["--load", "laws.csv", ...OPTIONS.split(" "), "-e", "get ohm"])).toEqual(expected);
  expect(await linesOf(each(`.load laws.csv ${OPTIONS}`, "get ohm"))).toEqual(expected);
});

test("the records of one head are exported as the table that they came from", async () => {
  write({ "laws.csv": LAWS });
  await linesOf(each(`.load laws.csv ${OPTIONS}`, "put other: Law(1)", ".export copy.csv --head Law"));
  expect(read("copy.csv")).toBe(LAWS);
});

test("an export of no records leaves the old file", async () => {
  write({ "old.csv": LAWS });
  expect((await livedag(each("put a: Law{a: 1}", ".export old.csv --head Lwa"))).status).toBe(1);
  expect(read("old.csv")).toBe(LAWS);
});

test("an option that is ignored names the one that was meant", async () => {
  write({ "a.json": '[{"f": "x"}]' });
  expect(await livedag(["--load", "a.json", "--column", "f", "-e", "get a/1"])).toEqual({
    status: 0,
    stdout: '{f: "x"}\n',
    stderr: 'warning: --column is ignored for "a.json".\nhint: to read this field as a formula, write --parse f\n',
  });
});
