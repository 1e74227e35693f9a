import type { NewWrite } from "./rows";

/** What a row takes in a script beside its key and its block. */
const ROW_LENGTH = 100;

/** The statements that add some rows to livedag_writes, and mark the stored rows that these make needless. */
export class Insertion {
  /** Roughly the length of the script, if all its values stood in it. */
  length = 0;
  private readonly tuples: string[] = [];
  /** By rank, the version that supersedes the stored rows of that root. */
  private readonly superseded = new Map<number, number>();

  /** `key` and `block` are those of the row, in SQL. */
  add(row: NewWrite, key: string, block: string): void {
    const { version, position, rank, credit, supersedes, superseded = "NULL" } = row;
    this.tuples.push(`(${version},${position},${key},${rank},${credit},${block},${superseded})`);
    if (supersedes !== undefined) this.superseded.set(supersedes, version);
    this.length += 2 * (row.key.length + row.block.length) + ROW_LENGTH;
  }

  script(): string {
    const insert = `INSERT INTO livedag_writes VALUES ${this.tuples};`;
    if (this.superseded.size === 0) return insert;
    // Versions are looked up in an object, since a join would let the planner choose to read every root.
    const versions = `'{${Array.from(this.superseded, ([rank, version]) => `"${rank}":${version}`)}}'::jsonb`;
    return `UPDATE livedag_writes SET superseded = (${versions} ->> rank::text)::bigint
      WHERE superseded IS NULL AND rank IN (${[...this.superseded.keys()]}); ${insert}`;
  }
}
