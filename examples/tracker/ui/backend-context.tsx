import { createContext, type ReactNode, useContext, useEffect, useMemo, useState } from "react";
import type { Edit } from "../data/edits";
import type { Backend } from "../sync/backend";

interface Tools {
  readonly db: Backend["db"];
  /** Makes an edit, and tells whether it was saved. If not, the page says why. */
  save(edit: Edit): Promise<boolean>;
  /** Shows a message until it is dismissed. */
  report(problem: string): void;
}

const Context = createContext<Tools | undefined>(undefined);

export const useBackend = (): Tools => useContext(Context)!;

export function BackendProvider({ backend, children }: { backend: Backend; children: ReactNode }) {
  const [problems, setProblems] = useState<string[]>([]);
  const [trouble, setTrouble] = useState<string>();
  useEffect(() => {
    const subscription = backend.trouble$.subscribe(setTrouble);
    return () => subscription.unsubscribe();
  }, [backend]);

  const tools = useMemo<Tools>(() => {
    const report = (problem: string): void => setProblems((shown) => [...new Set([...shown, problem])]);
    const save = (edit: Edit): Promise<boolean> =>
      backend.save(edit).then(
        () => true,
        (error: Error) => (report(error.message), false),
      );
    return { db: backend.db, save, report };
  }, [backend]);

  return (
    <Context value={tools}>
      {children}
      <div className="notices">
        {trouble && <p role="status">{trouble}</p>}
        {problems.map((problem) => (
          <p key={problem} role="alert">
            {problem} <button onClick={() => setProblems(problems.filter((each) => each !== problem))}>Dismiss</button>
          </p>
        ))}
      </div>
    </Context>
  );
}
