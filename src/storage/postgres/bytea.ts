/** A constant in SQL for `bytes`. It has no type yet, so a place that does not expect a bytea needs a cast. */
export function literal(bytes: Uint8Array): string {
  return `E'\\\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex")}'`;
}

/** The bytes of a bytea, as the server sends it. */
export function bytesOf(text: string): Buffer {
  return Buffer.from(text.slice(2), "hex");
}
