// Builds may run at the same time: each works in a folder of its own, and then moves whole files into place.
import * as fs from "node:fs";
import { dirname, join } from "node:path";

export function move(from, to) {
  fs.mkdirSync(dirname(to), { recursive: true });
  try {
    fs.renameSync(from, to);
  } catch (error) {
    // node_modules may be a volume of its own.
    if (error.code !== "EXDEV") throw error;
    fs.copyFileSync(from, to);
  }
}

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(join(folder, file), { throwIfNoEntry: false })?.isFile());

/** Moves the files in `stage` to dist. With `prune`, it deletes the others there. */
export function publish(stage, { started, prune }) {
  // A file in dist bears the time at which its build started, so a slow build never undoes a later one.
  const fromLaterBuild = (file) => {
    const time = fs.statSync(join("dist", file), { throwIfNoEntry: false })?.mtime;
    return time > started && time <= new Date();
  };
  // The shared files go first, so that no entry names one that is not there yet.
  const files = filesIn(stage);
  const made = new Set([...files.filter((file) => file.startsWith("shared-")), ...files]);
  for (const file of made) {
    fs.utimesSync(join(stage, file), started, started);
    if (!fromLaterBuild(file)) move(join(stage, file), join("dist", file));
  }
  const stale = prune ? filesIn("dist").filter((file) => !made.has(file) && !fromLaterBuild(file)) : [];
  for (const file of stale) fs.rmSync(join("dist", file), { force: true });
}
