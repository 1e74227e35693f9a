import { readFileSync, realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { LivedagError, readRoots, type Term } from "../../src/index";
import { Progress } from "../display/progress";
import { counted, grouped } from "../display/text";
import { fileError } from "../disk/file-error";
import type { Loaded, Origin } from "../follow/origin";
import { throwIfInterrupted } from "../interruption";
import type { Session } from "../session";
import { Project } from "../code/project";
import type { SourceFile } from "../code/sources";

/** How many of the files that were left out are shown with their caret. The others get a line each. */
const IN_FULL = 5;

/** Loads the source files of projects as one commit, keyed by their paths. A bad file is reported, and left out. */
export async function loadCode(session: Session, paths: readonly string[]): Promise<void> {
  const load = (): Promise<Loaded> => loadOnce(session, paths);
  await (session.follower ? session.follower.follow(codeOrigin(paths), load) : load());
}

async function loadOnce(session: Session, paths: readonly string[]): Promise<Loaded> {
  const { database, output, sources } = session;
  /** By the file or the folder that could not be read. */
  const faults = new Map<string, LivedagError>();
  const names = distinct(
    paths.flatMap((path) => {
      const files = new Project(path).files((error, folder) => faults.set(folder, error));
      if (files.length === 0) output.warn(`There is no JavaScript or TypeScript in ${path}, or git ignores all of it.`);
      return files;
    }),
  );
  const loaded = new Map<string, string[]>(names.map((name) => [name, []]));
  const progress = new Progress(output);
  let count = 0;
  function* roots(note: (key: string, file: SourceFile) => void): Generator<[string, Term]> {
    for (const [i, name] of names.entries()) {
      throwIfInterrupted(session.interrupt);
      progress.update(name, i / names.length, count);
      const file = attempt(name, faults);
      if (!file) continue;
      note(name, file);
      loaded.set(name, [name]);
      count++;
      yield [name, file.term];
    }
    progress.end();
  }
  try {
    await sources.replacing(database.committed, (note) => database.putAll(roots(note)));
  } finally {
    progress.end();
  }
  report(session, [...faults.values()], count);
  for (const [name, error] of faults) sources.noteFault(name, error);
  session.confirm(`Loaded ${counted(count, "file")}.`);
  return loaded;
}

/** Paths may overlap. A file keeps the first name that it was found by. */
function distinct(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.filter((name) => seen.size < seen.add(resolve(name)).size);
}

/** Gives nothing for a file that has vanished since it was listed. */
function readSource(name: string): SourceFile | undefined {
  let bytes: Buffer, realPath: string;
  try {
    realPath = realpathSync.native(name);
    bytes = readFileSync(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError("read", name, error);
  }
  const [[, term]] = readRoots(bytes, { name });
  return { bytes, term, realPath };
}

function attempt(name: string, faults: Map<string, LivedagError>): SourceFile | undefined {
  try {
    return readSource(name);
  } catch (error) {
    if (!(error instanceof LivedagError) || error.code === "memory-limit") throw error;
    faults.set(name, error);
    return undefined;
  }
}

function report({ output }: Session, faults: readonly LivedagError[], loaded: number): void {
  if (faults.length === 0) return;
  // Where a parser is missing, every file that needs it has the same message.
  const messages = [...new Set(faults.map(({ message }) => message))];
  messages.forEach((message, i) => output.warn(i < IN_FULL ? message : message.split("\n", 1)[0]));
  output.warn(`Left out ${counted(faults.length, "file")} that could not be read, and loaded ${grouped(loaded)}.`);
}

function codeOrigin(paths: readonly string[]): Origin {
  const isRules = (below: string): boolean => basename(below) === ".gitignore";
  return {
    id: JSON.stringify(["code", paths]),
    paths,
    isCode: true,
    followsLinks: false,
    changesFilter: isRules,
    filter(path) {
      const project = new Project(path);
      return (below, isFolder) => isRules(below) || project.holds(below, isFolder);
    },
    list: (path) =>
      new Project(path)
        .files(() => {})
        .map((name) => ({
          name,
          read() {
            const source = readSource(name);
            return source && { roots: new Map([[name, source.term]]), source };
          },
        })),
  };
}
