import type { LivedagError } from "livedag";
import { escaped, type Output, type Paint, type Screen } from "../../../../../repl/portable";
import { BehaviorSubject } from "rxjs";
import { faultOf } from "../fault";
import type { Fault } from "../protocol";

/** A piece of what statements have printed. A result's text has a terminal's codes for colours. */
export type Printed =
  | { readonly kind: "result" | "note" | "warning"; readonly text: string }
  | { readonly kind: "located"; readonly fault: Fault };

/** Watchers print for as long as they run, and `.dump` prints a whole store. The page shows only so much. */
const [MOST_PIECES, MOST_CHARACTERS] = [100, 100_000];

/** What the shell prints, for the page. */
export class PageOutput implements Output {
  /** All since the last `clear`. */
  readonly printed$ = new BehaviorSubject<readonly Printed[]>([]);
  readonly paint: Paint = (style, text) => (style === undefined ? text : `\x1b[${style}m${text}\x1b[0m`);
  readonly screen: Screen = { columns: 110, rows: 50 };
  readonly statusLine = undefined;
  private result = "";

  clear(): void {
    this.result = "";
    this.printed$.next([]);
  }

  line(text: string): void {
    if (this.result.length <= MOST_CHARACTERS) this.result += `${text}\n`;
  }

  text(text: string): void {
    this.line(text.split("\t").map(escaped).join("\t"));
  }

  bytes(bytes: Uint8Array): void {
    this.text(new TextDecoder().decode(bytes));
  }

  flush(): void {
    const { result } = this;
    if (result === "") return;
    this.result = "";
    this.print({ kind: "result", text: result.slice(0, Math.min(MOST_CHARACTERS, result.length - 1)) });
    if (result.length > MOST_CHARACTERS) this.warn("The rest is too long to show. export and Download write files.");
  }

  note(text: string): void {
    this.print({ kind: "note", text });
  }

  warn(text: string): void {
    this.print({ kind: "warning", text });
  }

  warning(warning: LivedagError): void {
    this.error(warning);
  }

  error(error: unknown): void {
    this.print({ kind: "located", fault: faultOf(error) });
  }

  private print(piece: Printed): void {
    this.flush();
    this.printed$.next([...this.printed$.value, piece].slice(-MOST_PIECES));
  }
}
