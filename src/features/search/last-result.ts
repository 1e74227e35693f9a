/**
 * A pure function of a text that remembers its last result. One search tests many texts, and one changed text is tested
 * for many watchers.
 */
export function withLastResult<T>(compute: (text: string) => T): (text: string) => T {
  let last: { readonly text: string; readonly result: T } | undefined;
  return (text) => (last?.text === text ? last : (last = { text, result: compute(text) })).result;
}
