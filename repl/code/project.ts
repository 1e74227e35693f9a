import { type Dirent, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { formatOf, LivedagError } from "../../src/index";
import { fileError } from "../disk/file-error";
import { reading } from "../disk/paths";
import { IgnoreRules } from "./ignore-rules";

/**
 * The source files at a path: the file itself, or those in the folder there, less `node_modules`, hidden files and what
 * git ignores. As in git, links in the folder are not followed. The ignore rules are read once.
 */
export class Project {
  /** By a folder's path below the project. Undefined for a folder that is left out. */
  private readonly rules = new Map<string, IgnoreRules | undefined>();

  constructor(private readonly path: string) {}

  /** The files' paths, starting as the project's does, in the order of their names. `onFault` hears of closed folders. */
  files(onFault: (error: LivedagError, folder: string) => void): string[] {
    const { path } = this;
    if (!reading(path, (top) => statSync(top)).isDirectory()) {
      if (formatOf(path) === "estree") return [path];
      throw new LivedagError("no-files", `${path} is neither JavaScript nor TypeScript.`, {
        hint: "--load takes data",
      });
    }
    const files: string[] = [];
    const visit = (folder: string): void => {
      for (const entry of entriesOf(join(path, folder), onFault)) {
        const below = folder === "" ? entry.name : `${folder}/${entry.name}`;
        if (entry.isDirectory() && this.holds(below, true)) visit(below);
        else if (entry.isFile() && this.holds(below, false)) files.push(join(path, below).replaceAll(sep, "/"));
      }
    };
    visit("");
    return files;
  }

  /** Whether a file or a folder belongs to the project. `below` is its path from the project's folder, with slashes. */
  holds(below: string, isFolder: boolean): boolean {
    const cut = below.lastIndexOf("/");
    const name = below.slice(cut + 1);
    if (name.startsWith(".") || (isFolder ? name === "node_modules" : formatOf(name) !== "estree")) return false;
    return this.rulesIn(below.slice(0, Math.max(cut, 0)))?.ignores(name, isFolder) === false;
  }

  private rulesIn(folder: string): IgnoreRules | undefined {
    if (!this.rules.has(folder)) this.rules.set(folder, this.readRules(folder));
    return this.rules.get(folder);
  }

  private readRules(folder: string): IgnoreRules | undefined {
    if (folder === "") return IgnoreRules.at(this.path);
    if (!this.holds(folder, true)) return undefined;
    const cut = folder.lastIndexOf("/");
    return this.rulesIn(folder.slice(0, Math.max(cut, 0)))!.enter(folder.slice(cut + 1));
  }
}

function entriesOf(folder: string, onFault: (error: LivedagError, folder: string) => void): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") onFault(fileError("read", folder, error), folder);
    return [];
  }
}
