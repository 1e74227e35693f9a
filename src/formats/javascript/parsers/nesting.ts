// What a character does to the depth. An angle bracket may be a comparison, and so may never be closed.
const OPENS = 1;
const OPENS_ANGLE = 2;
const CLOSES = 3;
const CLOSES_ANGLE = 4;
const NESTS = 5;
const COMMA = 6;
const SEMICOLON = 7;

const ROLES = new Uint8Array(128);
["", "([{", "<", ")]}", ">", "!~+-*/%&|^?:=.@`", ",", ";"].forEach((characters, role) => {
  for (const character of characters) ROLES[character.charCodeAt(0)] = role;
});
const EQUALS = "=".charCodeAt(0);

/** Words that nest what follows them, and that can do so many times over without a bracket or an operator. */
const NESTING_WORDS = /\b(?:else|do|new|void|typeof|delete|await|yield|keyof|readonly)\b/g;

/**
 * Whether source may nest more than `limit` levels. It counts open brackets, and the operators since the last comma or
 * semicolon in each. It does not tell code from strings and comments, which makes it quick. That errs toward yes, unless
 * strings hold a closing bracket for each one that the code opens.
 */
export function mayNestDeeply(text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  const room = limit - (text.match(NESTING_WORDS)?.length ?? 0);
  /** The depth just inside each open bracket, negative for an angle. The first entry is the top level's. */
  const floors = [0];
  let top = 0;
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const role = code < 128 ? ROLES[code] : 0;
    if (role === 0) continue;
    if (role === OPENS || role === OPENS_ANGLE) {
      floors[++top] = role === OPENS ? ++depth : -++depth;
    } else if (role === NESTS || (role === CLOSES_ANGLE && (floors[top] >= 0 || text.charCodeAt(i - 1) === EQUALS))) {
      depth++;
    } else {
      // A bracket or a semicolon shows that the open angles were comparisons.
      if (role === CLOSES || role === SEMICOLON) while (floors[top] < 0) top--;
      depth = Math.abs(floors[top]);
      if (role !== COMMA && role !== SEMICOLON && top > 0) top--;
    }
    if (depth > room) return true;
  }
  return depth > room;
}
