/** A terminal's code for a way to show text. */
export type Style = number;

export const [BOLD, DIM, RED, GREEN, YELLOW, CYAN] = [1, 2, 31, 32, 33, 36];
const SLOT_STYLES = [36, 35, 33, 34, 32];

/** Gives `text` a style, or leaves it as it is where there is no colour. */
export type Paint = (style: Style | undefined, text: string) => string;

/** The style of a row's slot number `index`, in its column and wherever its value shows. */
export function slotStyle(index: number): Style {
  return SLOT_STYLES[index % SLOT_STYLES.length];
}

/** The paint for a stream: none unless it is a terminal that has colour, and the user wants it. */
export function paintFor(terminal: boolean): Paint {
  if (!terminal || process.env.NO_COLOR || process.env.TERM === "dumb") return (_, text) => text;
  return (style, text) => (style === undefined || text === "" ? text : `\x1b[${style}m${text}\x1b[0m`);
}
