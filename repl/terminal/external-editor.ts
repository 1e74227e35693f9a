import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LivedagError } from "../../src/index";
import { isTerminal } from "../display/standard-output";

/** The statuses with which a shell says that it cannot run a command. */
const NOT_RUN = [126, 127];

/** Lets the user change `text` in their editor, which must have the terminal to itself. */
export function editOutside(text: string): string {
  const isWindows = process.platform === "win32";
  const editor = process.env.VISUAL || process.env.EDITOR || (isWindows ? "notepad" : "vi");
  const folder = mkdtempSync(join(tmpdir(), "livedag-"));
  const file = join(folder, "statement.dag");
  // The shell's own input may be data, and its output a file.
  const terminal = isWindows || (isTerminal(0) && isTerminal(1)) ? "inherit" : openSync("/dev/tty", "r+");
  try {
    writeFileSync(file, `${text}\n`);
    // The variable may hold options, as in "code --wait".
    const quoted = isWindows ? `"${file}"` : `'${file.replaceAll("'", "'\\''")}'`;
    const { status } = spawnSync(`${editor} ${quoted}`, { shell: true, stdio: [terminal, terminal, "inherit"] });
    if (status === 0) return readFileSync(file, "utf8").replace(/\r\n?/g, "\n").trim();
    if (status !== null && NOT_RUN.includes(status))
      throw new LivedagError("no-editor", `Cannot start the editor ${editor}.`, { hint: "name yours in $EDITOR" });
    throw new LivedagError("edit-given-up", "The editor has ended with an error, so nothing is run.");
  } finally {
    if (terminal !== "inherit") closeSync(terminal);
    rmSync(folder, { recursive: true, force: true });
  }
}
