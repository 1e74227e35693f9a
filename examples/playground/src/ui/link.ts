// A link holds the box's text and, if they are small, the collection's contents. All is in the fragment, which no server gets.
import { LINK, SAMPLES } from "../samples";

export function linkTo(collection: string, text: string, data: string | undefined): string {
  const fields = new URLSearchParams({ q: text, ...(data ? { data } : collection in SAMPLES && { in: collection }) });
  return `${location.origin}${location.pathname}#${fields}`;
}

/** What the page's address asks for, if anything. It is taken out of the address, so that a reload keeps later edits. */
export function takeLink(): { collection: string; text: string } | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [text, data, sample] = [fields.get("q"), fields.get("data"), fields.get("in") ?? ""];
  if (text === null) return undefined;
  history.replaceState(null, "", location.pathname + location.search);
  return { text, collection: data ? LINK + data : Object.hasOwn(SAMPLES, sample) ? sample : Object.keys(SAMPLES)[0] };
}
