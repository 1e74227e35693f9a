// All the commands of the shell, with those that need Node's files and terminal.
import { commandTable } from "./dispatch";
import { FILES } from "./files";
import { PATCHES } from "./patches";
import { SETTINGS } from "./settings";

export const { commands: COMMANDS, execute } = commandTable({ files: [...FILES, ...PATCHES], settings: SETTINGS });
