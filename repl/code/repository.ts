// What a git repository says about ignoring files, apart from its .gitignore files.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { realPathOf, stampOf, statsOf } from "../disk/file-state";

/** The settings that hold in all of one working tree. */
interface Repository {
  /** The files of rules, the stronger first: `info/exclude`, and the user's own. */
  readonly excludeFiles: readonly string[];
  readonly ignoresCase: boolean;
}

/** Without git to ask, this is what it would most likely have set up. */
export const USUALLY_IGNORES_CASE = process.platform !== "linux";

/** Where git keeps the data of the working tree whose top is `folder`. Undefined if it is no such top. */
export function gitFolderOf(folder: string): string | undefined {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (GIT_DIR && GIT_WORK_TREE && realPathOf(GIT_WORK_TREE) === folder) return resolve(GIT_DIR);
  const dotGit = join(folder, ".git");
  const stats = statsOf(dotGit);
  if (!stats?.isFile()) return stats && dotGit;
  // In a linked worktree or a submodule, .git is a file that names the folder.
  return resolve(folder, /^gitdir: (.+)/.exec(textOf(dotGit))?.[1] ?? ".git");
}

/** By the top of the working tree. An entry holds for as long as its files of configuration are unchanged. */
const known = new Map<string, { repository: Repository; files: string[]; stamp: string }>();

/** The repository whose working tree has its top at `folder`, if there is one. */
export function repositoryAt(folder: string): Repository | undefined {
  const gitFolder = gitFolderOf(folder);
  if (gitFolder === undefined) return undefined;
  const stampOfAll = (files: string[]): string => [gitFolder, ...files.map(stampOf)].join();
  const last = known.get(folder);
  if (last && last.stamp === stampOfAll(last.files)) return last.repository;

  // The worktrees of a repository share one info/exclude and one config.
  const common = resolve(gitFolder, textOf(join(gitFolder, "commondir")).trim());
  const users = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
  const { excludesFile = join(users, "ignore"), ignoresCase, origins } = configuration(folder, gitFolder);
  const excludeFiles = [join(common, "info", "exclude"), resolve(folder, excludesFile)];
  const repository = { excludeFiles, ignoresCase };
  const files = [
    ...origins,
    // These count as soon as someone makes them.
    join(common, "config"),
    join(gitFolder, "config.worktree"),
    join(users, "config"),
    process.env.GIT_CONFIG_GLOBAL ?? join(homedir(), ".gitconfig"),
  ];
  known.set(folder, { repository, files, stamp: stampOfAll(files) });
  return repository;
}

interface Configuration {
  readonly excludesFile: string | undefined;
  readonly ignoresCase: boolean;
  /** The files that git has read it from. */
  readonly origins: ReadonlySet<string>;
}

/** The configuration has many layers and may include other files, so git is asked for it. */
function configuration(top: string, gitFolder: string): Configuration {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, so that the shell starts without it
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const ask = (...args: string[]): string =>
    spawnSync("git", ["--git-dir", gitFolder, "config", "-z", ...args], { cwd: top, encoding: "utf8", timeout: 5000 })
      .stdout ?? "";
  const list = ask("--list", "--show-origin");
  const has = (name: string): boolean => list.includes(`\0${name}`);
  const origins = Array.from(list.matchAll(/(?:^|\0)file:([^\0]+)/g), ([, file]) => resolve(top, file));
  return {
    excludesFile: has("core.excludesfile") ? ask("--path", "core.excludesFile").slice(0, -1) : undefined,
    ignoresCase:
      list === "" ? USUALLY_IGNORES_CASE : has("core.ignorecase") && ask("--bool", "core.ignoreCase") === "true\0",
    origins: new Set(origins),
  };
}

/** Like git, this passes over a file that cannot be read. */
export function textOf(file: string): string {
  try {
    return statsOf(file)?.isFile() ? readFileSync(file, "utf8") : "";
  } catch {
    return "";
  }
}
