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

/** A statement or a dot-command. Dispatch, help, completion and suggestions all go by these entries. */
export interface Command extends Topic {
  /** What follows the name. */
  readonly takes?: string;
  /** What people who know other shells type for it. */
  readonly knownAs?: readonly string[];
  /** What Tab offers after the name: a key and then a term, a query, files, topics, definitions, or these words. */
  readonly completes?: "key" | "query" | "file" | "topic" | DefinitionKind | readonly string[];
  /** Whether it goes on with the last statement's result, which any other command drops. */
  readonly continues?: boolean;
  /** Takes the rest of the statement, whose cursor stands after the name, and carries it out. */
  run(session: Session, statement: Statement): void | Promise<void>;
}

/** How the command is written. */
export function usageOf({ name, takes }: Command): string {
  return takes ? `${name} ${takes}` : name;
}
