import { LivedagError } from "../../src/index";

const CAUSES = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "a part of that path is not a folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
  ["ELOOP", "its links form a loop"],
  ["ENAMETOOLONG", "the name is too long"],
  ["ERR_FS_FILE_TOO_LARGE", "it is larger than 2 GB"],
]);

/** The system's complaint about a file, as one plain sentence. */
export function fileError(verb: "read" | "write", file: string, cause: unknown, hint?: string): LivedagError {
  if (cause instanceof LivedagError) return cause;
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new LivedagError(`cannot-${verb}`, `Cannot ${verb} ${file}: ${CAUSES.get(code) ?? message}.`, { cause, hint });
}
