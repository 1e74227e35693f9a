import type { DefinitionKind } from "../script/definition";
import type { Statement } from "../script/statement";
import type { Session } from "../session";

/** A page of `.help`. */
export interface Topic {
  readonly name: string;
  readonly summary: string;
  readonly details?: string;
  /** Statements that run one after the other in an empty store. */
  readonly examples?: readonly string[];
}

type Completed = "key" | "query" | "file" | "topic" | "head" | "parameter" | "export" | "statement" | DefinitionKind;

/** A statement or a dot-command. Dispatch, help, completion and suggestions all go by these entries. */
export interface Command extends Topic {
  /** What follows the name. */
  readonly takes?: string;
  /** What people who know other shells type for it. */
  readonly knownAs?: readonly string[];
  /** What Tab offers after the name: these words, or those of a kind. After a key or a parameter comes a term. */
  readonly completes?: Completed | readonly string[];
  /** Whether all that it does is one `session.write`, so that it can be previewed. */
  readonly writes?: boolean;
  /** Whether it goes on with the last statement's result, which any other command drops. */
  readonly continues?: boolean;
  /** Takes the rest of the statement, whose cursor stands after the name, and carries it out. */
  run(session: Session, statement: Statement): void | Promise<void>;
}

/** How the command is written. */
export function usageOf({ name, takes }: Command): string {
  return takes ? `${name} ${takes}` : name;
}
