import { LivedagError, type Store, type Term } from "livedag";
import { counted, statementsOf } from "../../../../../repl/portable";
import { NOTATION_NAMES } from "../../notations";
import type { Collection } from "../collection/collection";
import { run } from "../shell/box";
import { settle } from "./detection";
import { isScript } from "./preview";
import { type Dropped, globOf, type LoadOptions, readable, rootsOf } from "./reading";

/** How many warnings, and how many bad roots, are shown in full. */
const IN_FULL = 10;

/**
 * Loads files as one commit: all of them or none. Each replaces the roots of an earlier file of its name. `progress` gets
 * the percentage that has been read, and the collection's output says how it went.
 */
export async function load(
  collection: Collection,
  dropped: readonly Dropped[],
  chosen: LoadOptions,
  progress: (percent: number) => void,
): Promise<void> {
  const { output } = collection;
  const files = readable(dropped);
  const contents = await Promise.all(files.map(({ file }) => file.arrayBuffer()));
  if (isScript(files)) {
    await run(collection, [...statementsOf(files[0].path, new Uint8Array(contents[0]))], false);
    return output.note(`Ran ${files[0].path}.`);
  }
  const total = files.reduce((sum, { file }) => sum + file.size, 0);
  const origins = new Map<string, string>();
  const notations = new Set<string>();
  const [warnings, bad]: LivedagError[][] = [[], []];
  let [done, percent] = [0, 0];

  function* roots(): Generator<[string, Term]> {
    for (const [i, { path, file }] of files.entries()) {
      const { options } = settle(path, contents[i], chosen);
      if (options.notation) notations.add(NOTATION_NAMES[options.notation]);
      let place = path;
      const found = rootsOf(contents[i], {
        ...options,
        onWarning: (warning) => warnings.push(warning),
        onBad: chosen.skipBad ? (error) => bad.push(error) : undefined,
        onRoot({ line, fraction }) {
          place = `${path}:${line}`;
          const now = Math.floor((100 * (done + fraction * file.size)) / total);
          if (now > percent) progress((percent = now));
        },
      });
      for (const [key, term] of found) {
        const first = origins.get(key);
        if (first) throw new LivedagError("key-clash", `The key ${key} is given at ${first} and at ${place}.`);
        origins.set(key, place);
        yield [key, term];
      }
      done += file.size;
    }
  }

  await collection.write("load", (store: Store) => {
    // One file's glob may cover another's keys, so all are emptied first. The commit holds only the net change.
    for (const glob of new Set(files.flatMap(({ path }) => globOf(path) ?? []))) store.replace(glob, []);
    store.putAll(roots());
  });
  output.clear();
  const readAs = notations.size > 0 ? `, in the notation ${[...notations].join(" and ")}` : "";
  output.note(`Loaded ${counted(origins.size, "root")}${readAs}.`);
  if (files.length < dropped.length)
    output.warn(`Left out ${counted(dropped.length - files.length, "file")} of no known format.`);
  if (bad.length > 0) output.warn(`Left out ${counted(bad.length, "bad root")}.`);
  for (const fault of [...bad.slice(0, IN_FULL), ...warnings.slice(0, IN_FULL)]) output.warning(fault);
  if (warnings.length > IN_FULL) output.warn(`… and ${counted(warnings.length - IN_FULL, "more warning")}.`);
}
