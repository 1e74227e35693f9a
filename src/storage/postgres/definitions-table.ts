import { failed } from "../refusals";
import { bytesOf, literal } from "./bytea";
import { type Session, SessionError } from "./session";
import { Upload } from "./upload";

// The names that enter these scripts come from the server, which has quoted them.

/** The table stands beside the others, whichever schema comes first in the search path. */
const LOOKUP = `
  SELECT store.relnamespace::regnamespace || '.livedag_definitions', has_table_privilege(own.oid, 'SELECT')
  FROM pg_class AS store
    LEFT JOIN pg_class AS own ON own.relnamespace = store.relnamespace AND own.relname = 'livedag_definitions'
  WHERE store.oid = 'livedag_store'::regclass`;

/** Who may read and write the roots, their table's owner included. */
const PRIVILEGES = `
  SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
  FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
  WHERE oid = 'livedag_writes'::regclass AND privilege_type IN ('SELECT', 'INSERT', 'UPDATE', 'DELETE')`;

const INSUFFICIENT_PRIVILEGE = "42501";

/** The optional table that holds a store's saved definitions, in its one row. The first save makes it. */
export class DefinitionsTable {
  private constructor(
    private readonly session: Session,
    private readonly name: string,
    private readonly exists: boolean,
    /** A role may have been granted just the three tables of the roots. */
    readonly isReadable: boolean,
  ) {}

  static async find(session: Session): Promise<DefinitionsTable> {
    const [[[name, readable]]] = await session.run(LOOKUP);
    return new DefinitionsTable(session, name!, readable !== null, readable === "t");
  }

  async read(): Promise<Uint8Array | undefined> {
    if (!this.exists) return undefined;
    const [[row]] = await this.session.run(`SELECT block FROM ${this.name} WHERE id = 0`);
    return row && bytesOf(row[0]!);
  }

  /** Writes the block, in a transaction that holds the write lock. */
  async write(block: Uint8Array): Promise<void> {
    if (!this.exists) await this.create();
    const upload = new Upload(this.session);
    const value = upload.isLarge(block) ? await upload.sendAhead(block) : literal(block);
    await upload.run(
      `INSERT INTO ${this.name} VALUES (0, ${value}) ON CONFLICT (id) DO UPDATE SET block = excluded.block`,
    );
  }

  /** Those who may read or write the roots may do the same with the definitions. */
  private async create(): Promise<void> {
    const { session, name } = this;
    const [privileges] = await session.run(PRIVILEGES);
    const grants = privileges.map(([privilege, role]) => `GRANT ${privilege} ON ${name} TO ${role};`);
    try {
      await session.run(`CREATE TABLE ${name} (id integer PRIMARY KEY, block bytea NOT NULL); ${grants.join(" ")}`);
    } catch (error) {
      if (!(error instanceof SessionError) || error.state !== INSUFFICIENT_PRIVILEGE) throw error;
      const why = "the first save makes the table livedag_definitions, and this role may not create tables";
      const hint = "save any definition once as a role that may; from then on, every role that can write can save";
      throw failed(session.place, "written", why, error.cause, hint);
    }
  }
}
