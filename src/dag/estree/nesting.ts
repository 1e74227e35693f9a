const [OPENS, CLOSES, NESTS, PARTS] = [1, 2, 3, 4];

const ROLES = new Uint8Array(128);
for (const [role, characters] of [
  [OPENS, "([{<"],
  [CLOSES, ")]}>"],
  [NESTS, "!~+-*/%&|^?:=.@`"],
  [PARTS, ",;"],
] as const) {
  for (const character of characters) ROLES[character.charCodeAt(0)] = role;
}

/** Words that nest what follows them, and that can do so many times over without a bracket or an operator. */
const NESTING_WORDS = /\b(?:else|do|new|void|typeof|delete|await|yield|keyof|readonly)\b/g;

/**
 * Whether source may nest more than `limit` levels. It counts open brackets, and the operators since the last comma or
 * semicolon in each. It does not tell code from strings and comments, so it is quick, and often errs toward yes.
 */
export function mayNestDeeply(text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  const room = limit - (text.match(NESTING_WORDS)?.length ?? 0);
  /** The depth just inside each open bracket, and whether that is a `<`, which may never be closed. */
  const floors: number[] = [];
  const angles: boolean[] = [];
  let depth = 0;
  for (let i = 0; i < text.length && depth <= room; i++) {
    const code = text.charCodeAt(i);
    const role = code < 128 ? ROLES[code] : 0;
    if (role === 0) continue;
    if (role === OPENS) {
      floors.push(++depth);
      angles.push(text[i] === "<");
    } else if (role === NESTS || (text[i] === ">" && (!angles.at(-1) || text[i - 1] === "="))) {
      depth++;
    } else {
      // A bracket or a semicolon shows that the open angles were comparisons.
      while (text[i] !== ">" && text[i] !== "," && angles.at(-1)) [floors, angles].forEach((open) => open.pop());
      depth = floors.at(-1) ?? 0;
      if (role === CLOSES) [floors, angles].forEach((open) => open.pop());
    }
  }
  return depth > room;
}
