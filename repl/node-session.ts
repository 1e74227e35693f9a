import { execute } from "./commands/table";
import { openDatabase } from "./database/open";
import { StandardOutput } from "./display/standard-output";
import { writeFile } from "./files/write-file";
import { type Host, Session } from "./session";

const NODE: Host = { outputFor: (interrupt) => new StandardOutput(interrupt), openDatabase, writeFile };

/** A session with all the commands, on this process's streams and files. */
export function nodeSession(): Session {
  return new Session(execute, NODE);
}
