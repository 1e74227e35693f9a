import fc from "fast-check";
import { ByteReader, ByteWriter } from "../../../src/storage/codec/bytes";

/** What `shortDecimal` gives for a text, or else what `text` then reads. Either way, the text after it must be next. */
function read(text: string): number | string {
  const out = new ByteWriter();
  out.text(text);
  out.text("1");
  const input = new ByteReader(out.bytes());
  const value = input.shortDecimal() ?? input.text();
  expect(input.text()).toBe("1");
  return value;
}

test.each(["7", "100", "19.95", "1.000001", "999999999999999", "1234567.8901234"])("%s is read as a number", (text) => {
  expect(read(text)).toBe(Number(text));
});

test.each(["", "0", "007", "1.50", "1.", ".5", "1.2.3", "1e5", "-1", "9007199254740993", "1\ud800", "1".repeat(200)])(
  "%j is left as a text",
  (text) => expect(read(text)).toBe(text),
);

test("whatever is read as a number prints as it was written", () => {
  let numbers = 0;
  const texts = fc.string({ unit: fc.constantFrom(..."001234567899."), maxLength: 17, size: "max" });
  const property = fc.property(texts, (text) => {
    const value = read(text);
    if (typeof value === "number") numbers++;
    expect(String(value)).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(numbers).toBeGreaterThan(1000);
});

test("a number that is cut short is not read", () => {
  expect(new ByteReader(Uint8Array.of(6, 49, 50)).shortDecimal()).toBeUndefined();
  expect(new ByteReader(new Uint8Array(0)).shortDecimal()).toBeUndefined();
});
