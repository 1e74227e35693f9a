import { existsSync } from "node:fs";
import { LivedagError, readRoots, type Term } from "../../src/index";
import { Progress } from "../display/progress";
import { counted, grouped } from "../display/text";
import type { Contents, Loaded, Origin } from "../follow/origin";
import { throwIfInterrupted, isInterruption } from "../interruption";
import { showKey } from "../script/spelling";
import type { Session } from "../session";
import { type Input, inputsAt, standardInput } from "./inputs";
import type { LoadOptions } from "../load-options";
import { LoadWarnings } from "./load-warnings";

/** How many of the roots that were left out are shown with their caret. The others get a line each. */
const IN_FULL = 5;

/** Loads files, folders and `-` as one commit. */
export async function load(session: Session, paths: readonly string[], options: LoadOptions): Promise<void> {
  if (!session.follower) return void (await loadOnce(session, paths, options));
  await session.follower.follow(originOf(session, paths, options), async () => {
    const loader = await loadOnce(session, paths, options);
    return loader.keysByFile();
  });
}

async function loadOnce(session: Session, paths: readonly string[], options: LoadOptions): Promise<Loader> {
  const groups: Input[][] = [];
  for (const path of paths) {
    if (path !== "-") {
      groups.push(inputsAt(path, options.format, (text) => session.output.warn(text)));
    } else if (session.inputTaken) {
      const hint = "pipe the data in, and give the statements with -e";
      throw new LivedagError("input-taken", "Standard input is in use, and cannot be loaded.", { hint });
    } else {
      session.inputTaken = true;
      groups.push([await standardInput()]);
    }
  }
  const loader = new Loader(session, groups.flat(), options);
  try {
    await session.database.putAll(loader.roots());
  } finally {
    loader.progress.end();
    loader.warnings.report(session.output);
  }
  loader.reportLeftOut();
  const replaced = loader.replaced > 0 ? `, and ${grouped(loader.replaced)} of them replaced an old one` : "";
  session.confirm(`Loaded ${counted(loader.places.size, "root")}${replaced}.`);
  return loader;
}

/** How `--follow` lists and reads the same files again. */
function originOf(session: Session, paths: readonly string[], options: LoadOptions): Origin {
  const read = (input: Input): Contents | undefined => {
    if (!existsSync(input.name)) return undefined;
    const loader = new Loader(session, [input], options);
    try {
      const roots = new Map(loader.roots());
      loader.reportLeftOut();
      return { roots };
    } finally {
      loader.progress.end();
      loader.warnings.report(session.output);
    }
  };
  const inputsNow = (path: string): Input[] => {
    try {
      return inputsAt(path, options.format);
    } catch (error) {
      if (error instanceof LivedagError && error.code === "no-files") return [];
      throw error;
    }
  };
  return {
    id: JSON.stringify([paths, options]),
    paths: paths.filter((path) => path !== "-"),
    followsLinks: true,
    filter: () => (below) => !/(?:^|\/)\./.test(below),
    list: (path) => inputsNow(path).map((input) => ({ name: input.name, read: () => read(input) })),
  };
}

/** Reads the roots of one command's files, one at a time, so that the store can merge each before the next is read. */
class Loader {
  readonly progress: Progress;
  readonly warnings = new LoadWarnings();
  /** Where each key was given. */
  readonly places = new Map<string, [file: string, line: number]>();
  /** How many of the keys were in the store already. They are counted only for a person at the prompt. */
  replaced = 0;
  private readonly leftOut: LivedagError[] = [];
  private readonly bytes: number;
  private bytesDone = 0;

  constructor(
    private readonly session: Session,
    private readonly inputs: readonly Input[],
    private readonly options: LoadOptions,
  ) {
    this.progress = new Progress(session.output);
    this.bytes = inputs.reduce((sum, { size }) => sum + size, 0);
  }

  *roots(): Generator<[string, Term]> {
    for (const input of this.inputs) {
      try {
        yield* this.rootsOf(input);
      } catch (error) {
        // Among several files, one that cannot be read at all is left out like a bad root.
        const skip = this.options.skipBad && this.inputs.length > 1 && !isInterruption(error);
        if (!skip || !(error instanceof LivedagError)) throw error;
        this.leftOut.push(error);
      }
      this.bytesDone += input.size;
    }
    this.progress.end();
  }

  private *rootsOf({ name, stem, size, read }: Input): Generator<[string, Term]> {
    const { skipBad, prefix = "", ...asked } = this.options;
    const { places, session } = this;
    let line = 0;
    const onRoot = (root: { line: number; fraction: number }): void => {
      throwIfInterrupted(session.interrupt);
      line = root.line;
      this.progress.update(name, (this.bytesDone + root.fraction * size) / this.bytes, places.size);
    };
    const onBad = (error: LivedagError): void => {
      throwIfInterrupted(session.interrupt);
      if (!skipBad) throw error;
      this.leftOut.push(error);
    };
    const onWarning = (warning: LivedagError): void => this.warnings.add(name, warning);
    const options = { ...asked, name, stem, onRoot, onWarning, onBad: skipBad ? onBad : undefined };
    for (const [written, term] of readRoots(read(), options)) {
      const key = prefix + written;
      const first = places.get(key);
      if (first) {
        onBad(givenTwice(key, first.join(":"), `${name}:${line}`));
      } else {
        places.set(key, [name, line]);
        if (session.prompted && session.database.reader.has(key)) this.replaced++;
        yield [key, term];
      }
    }
  }

  /** The keys that each file gave. Standard input is no file. */
  keysByFile(): Loaded {
    const keys = new Map(this.inputs.map(({ name }) => [name, [] as string[]]));
    for (const [key, [file]] of this.places) keys.get(file)!.push(key);
    keys.delete("<stdin>");
    return keys;
  }

  reportLeftOut(): void {
    const { leftOut, session } = this;
    if (leftOut.length === 0) return;
    const shown = leftOut.slice(0, session.output.screen ? IN_FULL : undefined);
    shown.forEach(({ message }, i) => session.output.warn(i < IN_FULL ? message : message.split("\n", 1)[0]));
    if (shown.length < leftOut.length) session.output.warn(`… and ${grouped(leftOut.length - shown.length)} more`);
    session.output.warn(`Left out ${counted(leftOut.length, "bad root")}, and loaded ${grouped(this.places.size)}.`);
  }
}

function givenTwice(key: string, first: string, second: string): LivedagError {
  const hint =
    first === second ? "this file is named twice" : "to let one replace the other, load them one by one with .load";
  return new LivedagError("duplicate-key", `The key ${showKey(key)} is given twice, at ${first} and at ${second}.`, {
    hint,
  });
}
