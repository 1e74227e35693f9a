// What git ignores. The package `ignore` knows the rules of one file; this knows which files count, and in what order.
import { lstatSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Ignore } from "ignore";
import { realPathOf } from "../disk/file-state";
import { gitFolderOf, repositoryAt, textOf, USUALLY_IGNORES_CASE } from "./repository";

/** The rules of one file, and the way from the folder that they speak of down to the folder in hand. */
interface Level {
  readonly rules: Ignore;
  readonly prefix: string;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, so that the shell starts without it
const newRules = (ignorecase: boolean): Ignore => require("ignore")({ ignorecase, allowRelativePaths: true });

/** The ignore rules that hold in one folder. */
export class IgnoreRules {
  /** `levels` has the strongest first: the innermost `.gitignore`. */
  private constructor(
    private readonly folder: string,
    private readonly levels: readonly Level[],
    private readonly ignoresCase: boolean,
  ) {}

  /** The rules in `folder`, with those of its repository's folders above it. It makes no difference if `folder` itself is ignored. */
  static at(folder: string): IgnoreRules {
    const names: string[] = [];
    // As for git, a link to a folder leads into the repository in which that folder really lies.
    const real = realPathOf(folder) ?? resolve(folder);
    let top = real;
    for (; gitFolderOf(top) === undefined; top = dirname(top)) {
      if (dirname(top) === top) return IgnoreRules.within(real, [], USUALLY_IGNORES_CASE);
      names.unshift(basename(top));
    }
    return names.reduce((rules, name) => rules.enter(name), IgnoreRules.within(top, [], USUALLY_IGNORES_CASE));
  }

  /** The rules from above hold in `folder` unless it is the top of a repository, which has its own. */
  private static within(folder: string, outer: readonly Level[], outerIgnoresCase: boolean): IgnoreRules {
    const repository = repositoryAt(folder);
    const ignoresCase = repository?.ignoresCase ?? outerIgnoresCase;
    const levelOf = (text: string): Level[] =>
      text === "" ? [] : [{ rules: newRules(ignoresCase).add(bytewise(text.replace(/^\ufeff/, ""))), prefix: "" }];
    const inherited = repository?.excludeFiles.map(textOf).flatMap(levelOf) ?? outer;
    return new IgnoreRules(folder, [...levelOf(gitignoreIn(folder)), ...inherited], ignoresCase);
  }

  /** Whether the file or folder `name`, directly in this folder, is ignored. */
  ignores(name: string, isFolder: boolean): boolean {
    for (const { rules, prefix } of this.levels) {
      const { ignored, unignored } = rules.test(prefix + bytewise(name) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules in the subfolder `name`. */
  enter(name: string): IgnoreRules {
    const outer = this.levels.map(({ rules, prefix: above }) => {
      const prefix = `${above}${bytewise(name)}/`;
      // A level that ignores the folder has been overruled, and must not go on to ignore all that is in it.
      const exception = `!/${prefix.replace(/[\\*?[\] ]/g, "\\$&")}`;
      return { rules: rules.ignores(prefix) ? newRules(this.ignoresCase).add(rules).add(exception) : rules, prefix };
    });
    return IgnoreRules.within(join(this.folder, name), outer, this.ignoresCase);
  }
}

/** git does not read a `.gitignore` that is a link. */
function gitignoreIn(folder: string): string {
  const file = join(folder, ".gitignore");
  const text = textOf(file);
  return text === "" || lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ? "" : text;
}

/** git matches bytes: `?` is no `é`, and only ASCII has cases. So each other byte becomes a character without a case. */
function bytewise(text: string): string {
  return text.replace(/\P{ASCII}/gu, (wide) =>
    String.fromCharCode(...Array.from(Buffer.from(wide), (byte) => 0xe000 + byte)),
  );
}
