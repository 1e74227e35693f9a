// Puts a stand-in for node:fs in place, which keeps what is written to the standard streams.

/** What has been written so far, by file descriptor. */
export const written = ["", "", ""];

jest.mock("node:fs", () => ({
  ...jest.requireActual("node:fs"),
  fstatSync: () => ({ isCharacterDevice: () => false }),
  writeSync(fd: number, bytes: Buffer) {
    written[fd] += bytes;
    return bytes.length;
  },
}));
