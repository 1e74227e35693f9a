// The one block in which a database keeps its definitions.
import type { Definition } from "../../store/definitions/definition";
import { readSealed, sealed } from "./block";
import { ByteWriter } from "./bytes";

/** The name that the checksum covers. It is part of the format. */
const BLOCK_NAME = "the block of definitions";

export function encodeDefinitions(definitions: Iterable<Definition>): Uint8Array {
  const out = new ByteWriter();
  for (const { kind, name, bodies } of definitions) {
    out.text(kind);
    out.text(name);
    out.texts(bodies);
  }
  return sealed(BLOCK_NAME, out.bytes());
}

/** A database in which nothing has been saved has no block. One that a later release has written may have other kinds. */
export function decodeDefinitions(block: Uint8Array | undefined): Definition[] {
  const definitions: Definition[] = [];
  if (block === undefined) return definitions;
  readSealed(BLOCK_NAME, block, (input) => {
    while (!input.done)
      definitions.push({ kind: input.text() as Definition["kind"], name: input.text(), bodies: input.texts() });
  });
  return definitions;
}
