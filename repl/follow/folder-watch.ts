import type { Stats } from "node:fs";
import { relative, resolve, sep } from "node:path";
import type { FSWatcher } from "chokidar";
import { LivedagError } from "../../src/index";
import { realPathOf, statsOf } from "../disk/file-state";
import type { Origin } from "./origin";

/** Something has happened to `file`, an absolute path. `stats` are missing if it is gone. */
export interface FileEvent {
  readonly file: string;
  readonly stats: Stats | undefined;
  /** Whether it was saved in its place, so that the list of files is as it was. */
  readonly inPlace: boolean;
}

/** Watches one of an origin's paths: a folder with all in it, or a file. It outlasts their deletion. */
export class FolderWatch {
  private watcher: FSWatcher | undefined;
  private closed = false;
  private reopening: "no" | "running" | "again" = "no";
  private readonly failures = new Set<unknown>();

  constructor(
    private readonly origin: Origin,
    private readonly path: string,
    private readonly onEvent: (event: FileEvent) => void,
    private readonly onError: (error: LivedagError) => void,
  ) {}

  /** No change is missed once this has resolved. What is missing, or is a pipe or a device, is not watched. */
  async open(): Promise<void> {
    const real = realFileOrFolder(this.path);
    if (real === undefined) return;
    const { watch } = await import("chokidar");
    const filter = this.origin.filter(this.path);
    const below = (file: string): string => relative(real, file).replaceAll(sep, "/");
    const ignored = (file: string, stats?: Stats): boolean => {
      const path = below(file);
      if (path === "" || path === ".." || !stats) return false;
      return (
        path.startsWith("../") || !(filter(path, stats.isDirectory()) || (stats.isSymbolicLink() && filter(path, true)))
      );
    };
    const followSymlinks = this.origin.followsLinks;
    const options = { ignored, followSymlinks, ignoreInitial: true, atomic: false, ignorePermissionErrors: true };
    const watcher = watch(real, options);
    watcher.on("all", (event, file, stats) => {
      if (this.origin.changesFilter?.(below(file))) return void this.reopen();
      this.onEvent({
        file: resolve(this.path, below(file)),
        stats,
        inPlace: event === "change" && !stats?.isDirectory(),
      });
    });
    watcher.on("error", (error) => this.fail(error));
    await new Promise<void>((ready) => watcher.once("ready", ready));
    // The old watcher has served until now, so there is no gap.
    const old = this.closed ? watcher : this.watcher;
    this.watcher = watcher;
    await old?.close();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.watcher?.close();
  }

  /** Watches what the path means now, under the present rules, and then has its files listed anew. */
  async reopen(): Promise<void> {
    if (this.reopening !== "no") return void (this.reopening = "again");
    do {
      this.reopening = "running";
      await this.open().catch((error: unknown) => this.fail(error));
    } while (this.reopening !== "running");
    this.reopening = "no";
    this.onEvent({ file: resolve(this.path), stats: undefined, inPlace: false });
  }

  /** Each kind of failure is told once: past the system's limit, every further folder has it. */
  private fail(cause: unknown): void {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "ELOOP" || this.failures.size === this.failures.add(code).size) return;
    const hint =
      code === "ENOSPC" ? "raise the limit fs.inotify.max_user_watches, or follow a smaller folder" : undefined;
    this.onError(new LivedagError("cannot-follow", `Cannot follow all of ${this.path}: ${message}.`, { cause, hint }));
  }
}

function realFileOrFolder(path: string): string | undefined {
  const stats = statsOf(path);
  return stats?.isFile() || stats?.isDirectory() ? realPathOf(path) : undefined;
}
