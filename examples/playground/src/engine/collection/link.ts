// A collection's contents, packed for the fragment of a link. They are data, and opening them runs no statement.
import { LivedagError } from "livedag";
import type { Contents } from "../../samples";

/** Chat and mail programs cut longer links. */
const LONGEST_LINK = 8000;
/** No more than this is packed, or unpacked. */
export const MOST_TEXT = 200_000;

/** The contents as text for a URL, if they are small enough. */
export async function pack(contents: Contents): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(contents)]);
  if (json.size > MOST_TEXT) return undefined;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  if ((bytes.byteLength * 4) / 3 > LONGEST_LINK) return undefined;
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpack(packed: string): Promise<Contents> {
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const reader = new Blob([bytes])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let json = "";
    for (let next; json.length <= MOST_TEXT && !(next = await reader.read()).done;) json += next.value;
    return JSON.parse(json) as Contents;
  } catch (cause) {
    throw new LivedagError("bad-link", "The data in this link is damaged.", {
      hint: "it may have been cut short on its way; ask for it again",
      cause,
    });
  }
}
