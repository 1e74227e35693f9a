import type { Store } from "livedag";
import type { Connection } from "livedag/indexeddb";
import { createContext, type ReactNode, useContext, useMemo, useState } from "react";

interface Database {
  readonly db: Connection;
  /** Runs a transaction, and tells whether it went through. If not, the page says why. */
  write(work: (tx: Store) => unknown): Promise<boolean>;
}

const Context = createContext<Database | undefined>(undefined);

export const useDatabase = (): Database => useContext(Context)!;

export function DatabaseProvider({ db, children }: { db: Connection; children: ReactNode }) {
  const [problem, setProblem] = useState<string>();
  const database = useMemo<Database>(
    () => ({
      db,
      async write(work) {
        try {
          await db.transact(work);
          setProblem(undefined);
          return true;
        } catch (error) {
          setProblem((error as Error).message);
          return false;
        }
      },
    }),
    [db],
  );
  return (
    <Context value={database}>
      {children}
      {problem && (
        <p className="problem" role="alert">
          {problem} <button onClick={() => setProblem(undefined)}>Dismiss</button>
        </p>
      )}
    </Context>
  );
}
