/**
 * The lines of a text as it was given. A parser sees it without its byte-order mark and with LF for every line break,
 * so its offsets are not those of the given text.
 */
export class LineStarts {
  /** Where each line starts, for the parser and in the given text. */
  private readonly parsedStarts = [0];
  private readonly givenStarts: number[];

  /** The line break that most lines end in. */
  readonly usualBreak: string;

  constructor(text: string) {
    const counts: Record<string, number> = { "\n": 0 };
    const mark = /^\ufeff*/.exec(text)![0].length;
    this.givenStarts = [mark];
    // The same breaks as withLineFeeds replaces.
    for (const { 0: lineBreak, index } of text.matchAll(/\n|\r\r?\n|\r/g)) {
      this.parsedStarts.push(this.parsedStarts.at(-1)! + index - this.givenStarts.at(-1)! + 1);
      this.givenStarts.push(index + lineBreak.length);
      counts[lineBreak] = (counts[lineBreak] ?? 0) + 1;
    }
    this.usualBreak = Object.keys(counts).reduce((a, b) => (counts[b] > counts[a] ? b : a));
  }

  /** The line and column of a parser's offset, from 1, and its offset in the given text. */
  place(parsedOffset: number): { line: number; column: number; offset: number } {
    let [low, high] = [0, this.parsedStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.parsedStarts[middle] <= parsedOffset) low = middle;
      else high = middle - 1;
    }
    const within = parsedOffset - this.parsedStarts[low];
    return { line: low + 1, column: within + 1, offset: this.givenStarts[low] + within };
  }
}
