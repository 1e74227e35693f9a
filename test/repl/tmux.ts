import { execFileSync, spawnSync } from "node:child_process";
import { COMMAND, eventually } from "./command";
import { scratch } from "./scratch";

const missing = spawnSync("tmux", ["-V"]).status !== 0 && process.env.CI !== "true";
if (missing) process.stderr.write("tmux is not installed, so the tests of the shell at a terminal are skipped.\n");

/** `describe`, where there is a terminal to be had. */
export const atTerminal = missing ? describe.skip : describe;

/** Each test has a server of its own, on a socket in its own folder. */
const tmux = (...args: string[]) =>
  execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", scratch("tmux"), ...args], { encoding: "utf8" });

/** A real terminal with the command in it. */
export class Terminal {
  private static sessions = 0;
  private readonly name = `t${Terminal.sessions++}`;

  /** Runs a line of sh in which `livedag` is the command. The line "exit N" follows its output. */
  constructor(line: string, { columns = 80, rows = 24 } = {}) {
    const script = `node=$1 command=$2; livedag() { "$node" "$command" "$@"; }
      unset VISUAL NO_COLOR NODE_EXTRA_CA_CERTS; export HOME="$PWD" LIVEDAG_HISTORY="$PWD/history"; ${line}; echo "exit $?"; read _`;
    const size = ["-x", String(columns), "-y", String(rows)];
    tmux(
      "new-session",
      "-d",
      "-s",
      this.name,
      "-c",
      scratch(),
      ...size,
      "sh",
      "-c",
      script,
      "sh",
      process.execPath,
      COMMAND,
    );
  }

  /** Opens the shell, and waits for its prompt. */
  static async open(line = "livedag", size = {}) {
    const terminal = new Terminal(line, size);
    await terminal.shows(/livedag>$/);
    return terminal;
  }

  static closeAll() {
    tmux("kill-server");
  }

  type(text: string) {
    tmux("send-keys", "-t", this.name, "-l", "--", text);
  }

  /** Pastes as a terminal does, with the marks around the text if the program has asked for them. */
  paste(text: string) {
    tmux("set-buffer", "--", text, ";", "paste-buffer", "-p", "-t", this.name);
  }

  /** Presses keys by tmux's names for them, such as Enter, Tab, Up and C-c. */
  press(...keys: string[]) {
    tmux("send-keys", "-t", this.name, ...keys);
  }

  /** What is on the screen; with "-e", its colours too. */
  screen(...flags: string[]) {
    return tmux("capture-pane", "-p", "-t", this.name, ...flags).trimEnd();
  }

  /** Waits until the screen matches. */
  shows(pattern: RegExp) {
    return eventually(() => {
      const screen = this.screen();
      expect(screen).toMatch(pattern);
      return screen;
    });
  }
}
