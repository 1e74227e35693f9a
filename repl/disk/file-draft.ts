import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

let made = 0;

/** The new contents of a file, in a hidden file beside it. Whatever goes wrong, the file is all old or all new. */
export class FileDraft {
  private readonly path: string;
  private fd: number | undefined;

  /** `file` must be no link, which a rename would replace. `old` is how it stands now, if it exists. */
  constructor(
    private readonly file: string,
    chunks: Iterable<string | Uint8Array>,
    old?: fs.Stats,
  ) {
    // A rename would get round the protection of a read-only file.
    if (old) fs.accessSync(file, fs.constants.W_OK);
    this.path = join(dirname(file), `.${basename(file).slice(0, 50)}.${process.pid}-${made++}.tmp`);
    const fd = (this.fd = fs.openSync(this.path, "wx", old?.mode));
    try {
      if (old) keepOwner(fd, old);
      if (old) fs.fchmodSync(fd, old.mode);
      for (const chunk of chunks) fs.writeFileSync(fd, chunk);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Waits until the contents are on the disk. Many drafts can wait at once. */
  async sync(): Promise<void> {
    await new Promise<void>((resolve, reject) => fs.fsync(this.fd!, (error) => (error ? reject(error) : resolve())));
    this.close();
  }

  /** Puts it in the file's place. */
  commit(): void {
    if (this.fd !== undefined) fs.fsyncSync(this.fd);
    this.close();
    fs.renameSync(this.path, this.file);
  }

  /** Does nothing after a commit. */
  discard(): void {
    this.close();
    fs.rmSync(this.path, { force: true });
  }

  private close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }
}

function keepOwner(fd: number, { uid, gid }: fs.Stats): void {
  try {
    if (uid !== process.getuid?.() || gid !== process.getgid?.()) fs.fchownSync(fd, uid, gid);
  } catch {
    // Only the superuser may give a file away. As with any editor, the file then becomes the user's own.
  }
}
