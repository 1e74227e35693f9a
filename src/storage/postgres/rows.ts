// The rows of the tables on PostgreSQL, which docs/storage-format.md describes.

/** The name that a block's checksum covers. It is part of the format. */
export const blockName = (version: number, position: number): string => `commit ${version} write ${position}`;

/** A row of livedag_commits. */
export interface CommitHeader {
  readonly version: number;
  /** Random, in hexadecimal. By it a writer knows its own commit, and a reader the history that it has followed. */
  readonly token: string;
  /** Above every rank given so far. A client that holds a part of the keys could not tell. */
  readonly nextRank: number;
}

/** What a client reads of a row of livedag_writes. */
export interface StoredWrite {
  readonly version: number;
  readonly position: number;
  readonly key: string;
  /** The bytes of patches that may still follow before the root is written whole again. */
  readonly credit: number;
  readonly block: Uint8Array;
}

/** A row of livedag_writes, as its writer has it. */
export interface NewWrite extends StoredWrite {
  readonly rank: number;
  /** The rank of the root whose stored rows this one makes needless. */
  supersedes: number | undefined;
  /** The version that makes this row needless, if that is known before it is stored. */
  superseded: number | undefined;
}

/** A commit, as its writer has it. */
export interface NewCommit {
  readonly header: CommitHeader;
  readonly rows: readonly NewWrite[];
}
