/* eslint-disable @typescript-eslint/no-require-imports */

/** JSX knows the 253 names of XHTML, and not the thousands that HTML has added since. */
const characters = (): Record<string, string> => require("acorn-jsx/xhtml");

/** Text in JSX with `&amp;`, `&#38;` and `&#x26;` as the characters that they mean. An unknown entity is plain text. */
export function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d+|x[\da-fA-F]+)|(\w+));/g, (entity, digits: string | undefined, name: string) => {
    if (digits === undefined) return Object.hasOwn(characters(), name) ? characters()[name] : entity;
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}
