/** The literal pieces between a glob's stars. `\*` is a star that stands for itself. */
export function globPieces(glob: string): string[] {
  return glob.split(/(?<!\\)\*/).map((piece) => piece.replaceAll("\\*", "*"));
}

/** A test for the texts that `glob` matches. `*` is any run of characters, `/` included. It never backtracks. */
export function globTest(glob: string): (text: string) => boolean {
  const [first, ...middle] = globPieces(glob);
  const last = middle.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let at = first.length;
    for (const piece of middle) {
      at = text.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at <= text.length - last.length;
  };
}
