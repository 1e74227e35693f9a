import { quote } from "../dag/error";
import { normalName } from "../dag/label";

/** `text` as JSON's `\u` escapes. */
export function unicodeEscape(text: string): string {
  return text.replace(/[^]/g, (unit) => "\\u" + unit.charCodeAt(0).toString(16).padStart(4, "0"));
}

/** A key in quotes, spelled so that composing its accents leaves it as it is. */
export function quoteKey(key: string): string {
  return normalName(key) === key ? quote(key) : quote(key).replace(/[^ -~]/g, unicodeEscape);
}
