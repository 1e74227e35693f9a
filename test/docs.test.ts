// Every code block of the manual runs here, against the built package.
//  - ts or tsx is a whole program. A comment after a console.log, or one that starts with "prints:", is a line of its output.
//  - livedag is a session of the shell, with what it prints.
//  - sh is run in the project's folder, and must print just what the text block after it says, or else nothing.
//    The commands that install are run by package.test.ts and .ci/run.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { env as ENV, replay, ROOT } from "./repl/command";
import { describeWithServer } from "./storage/server";

const PAGES = [".", "examples", "docs"]
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((page) => page.endsWith(".md"));
const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8");

const BLOCKS = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm), ({ 0: block, 1: language, 2: code, index, input }) => {
    const shownAfter = /^\n\n```text\n([^]*?)```/.exec(input.slice(index + block.length))?.[1] ?? "";
    return { place: `${page}:${input.slice(0, index).split("\n").length}`, language, code, shownAfter };
  }),
);
const blocksIn = (wanted: string) => BLOCKS.filter(({ language }) => language === wanted);
const PROGRAMS = [...blocksIn("ts"), ...blocksIn("tsx")];

/** A project of a user's, with the package installed. */
let app: string;
const fileOf = (place: string, extension: string) => join(app, place.replace(/\W/g, "-") + extension);

beforeAll(() => {
  app = mkdtempSync(join(tmpdir(), "livedag-docs-"));
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  mkdirSync(join(app, "node_modules"));
  symlinkSync(ROOT, join(app, "node_modules", "livedag"));
  for (const name of ["rxjs", "acorn", "react", "react-dom", "zod", "valibot", "vue", "svelte", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), join(app, "node_modules", name));
});
afterAll(() => rmSync(app, { recursive: true, force: true }));

function run(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = ENV) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8", timeout: 100_000 });
  return { status, stdout, stderr };
}

test("every block is of a kind that is run, or is plain text", () => {
  expect(BLOCKS.filter(({ language }) => !["ts", "tsx", "livedag", "sh", "text"].includes(language))).toEqual([]);
});

test("the programs have the right types", () => {
  const files = PROGRAMS.map(({ place, language, code }) => {
    writeFileSync(fileOf(place, `.${language}`), code);
    return fileOf(place, `.${language}`);
  });
  const options = [
    "--noEmit",
    "--strict",
    "--module",
    "node20",
    "--types",
    "node",
    "--skipLibCheck",
    "--jsx",
    "react-jsx",
  ];
  expect(
    run(process.execPath, [join(ROOT, "node_modules/@typescript/native/lib/tsc.js"), ...options, ...files], app),
  ).toMatchObject({
    status: 0,
    stdout: "",
  });
}, 120_000);

function checkProgram({ place, language, code }, env: NodeJS.ProcessEnv = ENV) {
  writeFileSync(fileOf(place, ".mjs"), transformSync(code, { loader: language, jsx: "automatic" }).code);
  const comments = code.matchAll(/\/\/ prints: (.*)|console\.log\(.*; \/\/ (?:prints: )?(.*)/g);
  const stdout = Array.from(comments, (match) => `${match[1] ?? match[2]}\n`).join("");
  expect(run(process.execPath, [fileOf(place, ".mjs")], app, env)).toEqual({ status: 0, stdout, stderr: "" });
}

const needsServer = ({ code }) => code.includes("DATABASE_URL");

test.each(PROGRAMS.filter((block) => !needsServer(block)))("the program at $place prints what it says", (block) =>
  checkProgram(block),
);

describeWithServer("on PostgreSQL", (cluster) => {
  test.each(PROGRAMS.filter(needsServer))("the program at $place prints what it says", async (block) => {
    checkProgram(block, { ...ENV, DATABASE_URL: await cluster.newUrl() });
  });
});

test.each(blocksIn("livedag"))("the session at $place goes as shown", ({ code }) => {
  expect(replay(code)).toBe(code.trimEnd());
});

test.each(blocksIn("sh").filter(({ code }) => !/npm (install|start$|run (bench|playground|tracker))/m.test(code)))(
  "the commands at $place print what is shown",
  ({ code, shownAfter }) => {
    const { stdout, ...rest } = run("sh", ["-ec", code], ROOT);
    // A page has no spaces at the ends of its lines, but a diff has one on each empty line.
    expect({ ...rest, stdout: stdout.replace(/^ $/gm, "") }).toEqual({ status: 0, stdout: shownAfter, stderr: "" });
  },
);

test("the README leads to every page", () => {
  expect(PAGES.filter((page) => page !== "README.md" && !textOf("README.md").includes(`](${page})`))).toEqual([]);
});

test("the shell's page has every command and option that its help lists", () => {
  const help = (...args: string[]) => run(process.execPath, ["dist/cli/main.js", ...args], ROOT).stdout;
  const listed = [...help("-e", ".help").match(/(?<=^ {2})[.a-z]+/gm), ...help("--help").match(/--[a-z-]+/g)];
  const named = new Set(textOf("docs/shell.md").match(/(?<=^\|.*`)[-.a-z]+/gm));
  expect(listed).toEqual(expect.arrayContaining(["put", ".exit", "--db"]));
  expect(listed.filter((name) => !named.has(name))).toEqual([]);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (file: string) =>
    Array.from(textOf(file).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = Array.from(
    textOf(page)
      .replace(/^```[^]*?^```|`.*?`/gm, "")
      .matchAll(/\]\((?!https?:)([^)]*)\)/g),
    ([, link]) => link,
  );
  const broken = links.filter((link) => {
    const [path, anchor] = link.split("#");
    const file = path === "" ? page : join(dirname(page), path);
    return !existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});
