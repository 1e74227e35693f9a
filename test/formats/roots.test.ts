import fc from "fast-check";
import { formatOf } from "../../src/formats/format";
import { readRoots } from "../../src/formats/read-roots";
import { writeRoots } from "../../src/formats/write-roots";
import { LivedagError } from "../../src/dag/error";
import { parse } from "../../src/dag/text/reader";
import { doublingText, ODD, oddText, terms } from "../arbitraries";
import { refusal } from "../refusal";
import { complaint, fault, load, save, skippingBad, termsOf } from "./files";

const SAMPLES = {
  "a.txt": "# notes\nwave: sin(é)^2\n\ncafé + 1.50\n",
  "a.dag": "put wave: sin(é)^2\nput café: 1.50\n",
  "a.csv": 'key,term\ncafé,"f(é, 1.50)"\nb,x^2\n',
  "a.json": '[\n{"café": 1.50},\n["x\\n"]\n]\n',
  "a.jsonl": '{"café": 1.50}\n\n[null]\n',
  "a.js": "// note\nconst café = `a\nb`;\n",
  "a.smt2": '; note\n(assert (let ((s |café|))\n (= s s "a\n""b")))\n',
  "a.fpcore": '(FPCore (é) :name "a\\"\nb"\n (let* ([s 3/2]) (+ s s)))\n',
};

describe.each(Object.entries(SAMPLES))("%s as people save it", (name, text) => {
  test.each(
    Object.entries({
      "UTF-8 with a mark": Buffer.from("\ufeff" + text),
      "UTF-16LE": Buffer.from("\ufeff" + text, "utf16le"),
      "UTF-16BE": Buffer.from("\ufeff" + text, "utf16le").swap16(),
      "UTF-16 without a mark": Buffer.from(text, "utf16le"),
      "Windows-1252": Buffer.from(text, "latin1"),
      CRLF: text.replaceAll("\n", "\r\n"),
      CR: text.replaceAll("\n", "\r"),
      "no last line feed": text.trimEnd(),
      "an end-of-file mark": text + "\x1a",
    }),
  )("%s", (_, saved) => {
    expect(load(name, text)).not.toEqual([]);
    expect(load(name, saved)).toEqual(load(name, text));
  });

  test("a damaged copy loads, or is refused with a place", () => {
    const edit = fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom("", ..."()[]{}\"'|\\,;:#\n\0-e1"));
    const check = (edits: [number, number, string][]) => {
      const damaged = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text);
      try {
        load(name, damaged);
      } catch (error) {
        expect(error).toBeInstanceOf(LivedagError);
        expect((error as Error).message).toMatch(/^a\.\w+:\d+:\d+: /);
      }
    };
    fc.assert(fc.property(fc.array(edit, { maxLength: 3 }), check), { seed: 1, numRuns: 300 });
  });
});

describe("decoding", () => {
  test("Windows-1252 differs from Latin-1", () => {
    expect(load("a.txt", Buffer.from([0x22, 0x80, 0x93, 0x22]))).toEqual(['a/1: "€“"']);
  });

  test("names and keys are composed, and strings are left alone", () => {
    expect(load("é.txt".normalize("NFD"), 'é: é("é")\né'.normalize("NFD"))).toEqual(['é: é("e\u0301")', "é/2: é"]);
  });

  test("one stray byte does not garble a file of UTF-8", () => {
    const bytes = Buffer.concat([Buffer.from('"é"\n"'), Buffer.from('ë"', "latin1")]);
    expect(complaint("a.jsonl", bytes)).toBe(
      "a.jsonl:2:2: The file is UTF-8 elsewhere, but these bytes are not UTF-8.",
    );
    expect(load("a.jsonl", Buffer.from('"\x84Gruß\x93"', "latin1"))).toEqual(['a/1: "„Gruß“"']);
  });

  test("an error that another code page may have caused says so", () => {
    expect(fault("a.txt", Buffer.from([0xb4, 0xea, 0xbd])).hint).toContain("read as Windows-1252");
    expect(fault("a.txt", Buffer.from("é + 2 * (1 2)", "latin1")).hint).not.toContain("1252");
  });

  test("what is not text is refused by name", () => {
    expect(complaint("a.csv", Buffer.from("PK\x03\x04abc"))).toContain("workbook");
    expect(complaint("a.txt", Buffer.from([0xef, 0xbb, 0xbf, 0x61, 10, 0xff]))).toMatch(/^a\.txt:2:1: .*not UTF-8/);
  });
});

describe("bad roots", () => {
  test("nothing follows the first, and the error lists five", () => {
    const roots = readRoots("a\n" + "2x\nb\n".repeat(8), { name: "a.txt" });
    expect(roots.next().value![0]).toBe("a/1");
    const { message } = refusal(() => roots.next());
    expect(message.match(/^a\.txt:\d+|^….*/gm)).toEqual(
      [..."2468"].map((n) => `a.txt:${n}`).concat("a.txt:10", "… and 3 more"),
    );
  });

  test("onBad takes each, and the rest load", () => {
    expect(skippingBad("a.txt", "k: a\n2x\n#NAME?\nk: b\nc")).toEqual({
      good: ["k: a", "a/5: c"],
      bad: ["2:2", "3:1", "4:1"],
    });
  });

  test("a fault of the whole file is listed after them, and onBad does not take it", () => {
    const text = '[{"a": 1, "a": 2},\n3,\n}';
    expect(fault("a.json", text).message.match(/^a\.json:\d+/gm)).toEqual(["a.json:1", "a.json:3"]);
    expect(complaint("a.json", text, { onBad: () => {} })).toMatch(/^a\.json:3:1: /);
  });

  test.each(["a.txt", "a.csv", "a.json", "a.jsonl", "a.smt2"] as const)("a Markdown fence in %s is named", (name) => {
    expect(fault(name, "```text\n" + SAMPLES[name] + "```\n").hint).toContain("code fence");
  });

  test("a key given twice names both places", () => {
    expect(complaint("a.txt", "k: 1\n\nk: 2")).toBe(
      'a.txt:3:1: The key "k" is given twice, at a.txt:1 and at a.txt:3.',
    );
  });

  test("a script is data only if it does nothing but put", () => {
    expect(complaint("a.dag", "put a: 1\ndelete a")).toMatch(/^a\.dag:2:1: Only statements/);
  });
});

test("onRoot tells each root's line and the progress", () => {
  const seen: unknown[] = [];
  load("a.sexp", "(a)\n\n(b)  \n(c)\n ", { onRoot: (root) => seen.push(Object.values(root)) });
  expect(seen).toEqual([
    ["a/1", 1, 0],
    ["a/2", 3, 5 / 16],
    ["a/3", 4, 11 / 16],
  ]);
});

test("a format is picked by name or by extension", () => {
  expect(["x/a.SMT2", "a.b.ndjson", "a.md", "json"].map(formatOf)).toEqual(["sexpr", "jsonl", undefined, undefined]);
  expect(load("a.md", "f(x)")).toEqual(["a/1: f(x)"]);
  expect(load("a.md", "(f x)", { format: "smt2", stem: "in/a" })).toEqual(["in/a/1: f(x)"]);
  expect(fault("a", "", { format: "jsnol" }).hint).toMatch(/^did you mean jsonl/);
  expect(fault("a.dot", "").code).toBe("unknown-format");
});

describe("writing", () => {
  test.each(["a.txt", "a.dag", "a.csv", "a.tsv"])("%s gives back every key and term", (name) => {
    const key = fc.oneof(
      oddText,
      fc.constantFrom("key", "=1", "'=1", "'a", `'"a"`, "#NAME?", " a", "a\rb", "1/2/2020", "sep=;"),
    );
    const entries = fc.uniqueArray(fc.tuple(key, fc.oneof(terms(ODD, { size: 4 }), fc.constant(parse("term")))), {
      selector: ([key]) => key,
      maxLength: 4,
    });
    fc.assert(
      fc.property(entries, (entries) => {
        const back = [...readRoots(Buffer.from(writeRoots(entries, name)), { name })];
        expect(back.map(([key, term]) => [key, String(term)])).toEqual(
          entries.map(([key, term]) => [key, String(term)]),
        );
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  test.each(["txt", "dag", "csv", "smt2", "fpcore", "sexp"])("60 doublings stay small as %s", (format) => {
    const term = parse(doublingText(60));
    expect(termsOf(`a.${format}`, save(format, term))[0].congruent(term)).toBe(true);
  });

  test.each(["json", "jsonl", "mathjson", "estree", "js"])("and are refused at once as %s", (format) => {
    const lists = doublingText(60, "1").replace(/(t\d+) \+ t\d+/g, "[$1, $1]");
    const term = /estree|js$/.test(format) ? `Program{body: ${lists}}` : lists;
    expect(refusal(() => save(format, term)).code).toBe("node-limit");
  });

  test.each(["txt", "csv", "json", "jsonl", "smt2", "dag"])("no roots make a %s file that loads", (format) => {
    expect(load(`a.${format}`, save(format))).toEqual([]);
  });

  test("what is not a list of pairs is refused", () => {
    for (const entries of [null, [null], [["k", "a + b"]], [[1, parse("a")]]]) {
      expect(refusal(() => writeRoots(entries as never)).code).toBe("bad-argument");
    }
  });
});

describe.each([
  ["ci.yml", "YAML"],
  ["Cargo.TOML", "TOML"],
  ["roads.graphml", "GraphML"],
  ["sales.parquet", "Parquet"],
])("%s is refused by its name", (name, format) => {
  test("in reading, whatever it holds", () => {
    const error = fault(name, new Uint8Array([80, 65, 82, 49, 0, 255]), { onBad() {} });
    expect([error.code, error.reason]).toEqual([
      "unknown-format",
      `livedag does not read ${format}, which is the format of "${name}".`,
    ]);
    expect(error.hint).toMatch(/^convert it to (JSON|CSV) first/);
    expect(fault("a.txt", "x", { format }).reason).toBe(`livedag does not read ${format}.`);
  });

  test("in writing", () => {
    expect(() => writeRoots([], name)).toThrow(`does not write ${format}`);
    expect(() => writeRoots([], undefined, { name })).toThrow(`does not write ${format}`);
  });

  test("unless a format is given", () => expect(load(name, "k: a - 1", { format: "lines" })).toEqual(["k: a - 1"]));
});
