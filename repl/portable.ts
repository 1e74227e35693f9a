// The part of the shell that runs statements. It imports nothing of Node's, so the playground runs it in a browser.
export type { Command } from "./commands/command";
export { commandTable } from "./commands/dispatch";
export type { Database, Settings } from "./database/database";
export { LocalDatabase } from "./database/local";
export { RemoteDatabase } from "./database/remote";
export { listedOf, titleOf } from "./definitions/listing";
export type { Paint } from "./display/colour";
export type { Output, Screen } from "./display/output";
export { counted, escaped } from "./display/text";
export { runScript } from "./runner";
export { statementsOf } from "./script/reader";
export { showKey } from "./script/spelling";
export type { Statement } from "./script/statement";
export { Session } from "./session";
export { isEmptyAnswer, slipsIn } from "./warnings";
