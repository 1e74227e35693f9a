// A watcher is filed under the hashes of its prefixes. A changed text finds its watchers by those of all its keys' prefixes.
import { mix } from "../../dag/hash";
import { FoldedText } from "./folded-text";
import { withLastResult } from "./last-result";

export function prefixHash(prefix: string): number {
  let hash = 0;
  for (let i = 0; i < prefix.length; i++) hash = mix(hash, prefix.charCodeAt(i));
  return hash;
}

/** `prefixHash` of each prefix of each key of a text. */
export const prefixHashes = withLastResult((text) => {
  const hashes = new Set<number>();
  new FoldedText(text).eachKey((key) => {
    for (let i = 0, hash = 0; i < key.length; i++) hashes.add((hash = mix(hash, key.charCodeAt(i))));
  });
  return hashes;
});
