// The built launcher, beside a small script that stands in for the shell.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./scratch";

const cache = () => scratch(`${process.version}-${process.arch}.cache`);
const says = (word: string) => writeFileSync(scratch("shell.js"), `console.log("${word}"); process.exit(0);`);
const launch = (...flags: string[]) =>
  execFileSync(process.execPath, [...flags, scratch("main.js")], { encoding: "utf8", env: {} }).trim();

beforeEach(() => {
  cpSync(join(__dirname, "../../dist/cli/main.js"), scratch("main.js"));
  says("one");
});

test("the first run writes the cache, and the next one uses it", () => {
  expect(launch()).toBe("one");
  const written = statSync(cache()).ino;
  expect(launch()).toBe("one");
  expect(statSync(cache()).ino).toBe(written);
});

test("a changed shell of the same length does not run from the old cache", () => {
  launch();
  says("two");
  expect(launch()).toBe("two");
});

test.each([
  ["is cut short", () => truncateSync(cache(), statSync(cache()).size - 100)],
  ["is empty", () => truncateSync(cache(), 0)],
  ["was made under other flags", () => launch("--no-opt")],
])("a cache that %s is replaced", (_, spoil) => {
  launch();
  spoil();
  const spoiled = readFileSync(cache());
  expect(launch()).toBe("one");
  expect(readFileSync(cache()).equals(spoiled)).toBe(false);
});

test("where the cache cannot be written, the shell runs and leaves nothing behind", () => {
  mkdirSync(cache());
  const before = readdirSync(scratch());
  expect(launch()).toBe("one");
  expect(readdirSync(scratch())).toEqual(before);
});
