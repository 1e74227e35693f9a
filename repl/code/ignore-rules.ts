// What git ignores. The package `ignore` knows the rules of one file; this knows which files count, and in what order.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Ignore } from "ignore";

/** The rules of one file, and the way from the folder that they speak of down to the folder in hand. */
interface Level {
  readonly rules: Ignore;
  readonly prefix: string;
}

/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, so that the shell starts without them */
const newRules = (): Ignore =>
  require("ignore")({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
const childProcess = (): typeof import("node:child_process") => require("node:child_process");
/* eslint-enable @typescript-eslint/no-require-imports */

/** The ignore rules that hold in one folder. */
export class IgnoreRules {
  /** `levels` has the strongest first: the innermost `.gitignore`. */
  private constructor(
    private readonly folder: string,
    private readonly levels: readonly Level[],
  ) {}

  /** The rules in `folder`, with those of its repository's folders above it. That it may be ignored itself does not count. */
  static at(folder: string): IgnoreRules {
    const names: string[] = [];
    let top = resolve(folder);
    for (; !isRepository(top); top = dirname(top)) {
      if (dirname(top) === top) return IgnoreRules.within(resolve(folder), []);
      names.unshift(top.slice(dirname(top).length).replace(/^[\\/]/, ""));
    }
    return names.reduce((rules, name) => rules.enter(name), IgnoreRules.within(top, []));
  }

  private static within(folder: string, outer: readonly Level[]): IgnoreRules {
    const inherited = isRepository(folder)
      ? [join(folder, ".git/info/exclude"), usersFile(folder)].flatMap(levelOf)
      : outer;
    return new IgnoreRules(folder, [...levelOf(join(folder, ".gitignore")), ...inherited]);
  }

  /** Whether the file or folder `name`, directly in this folder, is ignored. */
  ignores(name: string, isFolder: boolean): boolean {
    for (const { rules, prefix } of this.levels) {
      const { ignored, unignored } = rules.test(prefix + name + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules in the subfolder `name`. */
  enter(name: string): IgnoreRules {
    const outer = this.levels.map(({ rules, prefix: above }) => {
      const prefix = `${above}${name}/`;
      // A level that ignores the folder has been overruled, and must not go on to ignore all that is in it.
      const exception = `!/${prefix.replace(/[\\*?[\] ]/g, "\\$&")}`;
      return { rules: rules.ignores(prefix) ? newRules().add(rules).add(exception) : rules, prefix };
    });
    return IgnoreRules.within(join(this.folder, name), outer);
  }
}

const isRepository = (folder: string): boolean => existsSync(join(folder, ".git"));

/** Like git, this passes over a file of rules that cannot be read. */
function levelOf(file: string): Level[] {
  if (!existsSync(file)) return [];
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch {
    return [];
  }
  return [{ rules: newRules().add(text.replace(/^\ufeff/, "")), prefix: "" }];
}

const usersFiles = new Map<string, string>();

/** The user's own file of rules. Only git can say where its configuration puts that; without git, it is the default. */
function usersFile(repository: string): string {
  if (!usersFiles.has(repository)) {
    const args = ["-C", repository, "config", "--path", "core.excludesFile"];
    const configured = childProcess().spawnSync("git", args, { encoding: "utf8", timeout: 5000 }).stdout?.trim();
    const usual = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git", "ignore");
    usersFiles.set(repository, configured ? resolve(repository, configured) : usual);
  }
  return usersFiles.get(repository)!;
}
