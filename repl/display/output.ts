import type { LivedagError } from "../../src/index";
import type { Paint, Style } from "./colour";

/** What stands on the terminal's last line, and must make way for output: the prompt, or a progress bar. */
export interface Overlay {
  hide(): void;
  show(): void;
}

/** The room on a terminal: its columns, and the rows of a result that fit with a heading, a total and the prompt. */
export interface Screen {
  readonly columns: number;
  readonly rows: number;
}

/** A terminal's last line, which a progress bar redraws. */
export interface StatusLine {
  readonly columns: number;
  write(text: string): void;
}

/** Where statements print: the standard streams, or a page. */
export interface Output {
  readonly paint: Paint;
  /** The room for results, if a person is looking at them. */
  readonly screen: Screen | undefined;
  readonly statusLine: StatusLine | undefined;
  overlay?: Overlay;
  /** Called when nobody reads the results any more, as after `| head`. */
  onClosed?: () => void;
  /** A line of a result, which the caller has escaped. */
  line(text: string): void;
  /** Lines of a result that may hold any text. A file or a pipe gets them as they are. */
  text(text: string): void;
  /** A result that is no text, for a file or a pipe. */
  bytes(bytes: Uint8Array): void;
  /** Sends the lines so far. Long output stops here when it is interrupted. */
  flush(): void;
  /** Something that is no result. */
  note(text: string, style?: Style): void;
  warn(text: string): void;
  /** Shows a warning of the library, with its place and its hint. */
  warning(warning: LivedagError): void;
  /** Shows an error, and never its stack. */
  error(error: unknown): void;
}
