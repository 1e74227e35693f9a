/** A spreadsheet would run a cell that starts like a formula; after an apostrophe it stays text. */
export function guarded(text: string): string {
  return /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

/** A cell, in quotes if it has a quote or a line break in it, or what `special` matches. */
export function quoted(text: string, special: RegExp): string {
  return /["\r\n]/.test(text) || special.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
