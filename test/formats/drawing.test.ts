import { writeRoots } from "../../src/formats/write-roots";
import { parse } from "../../src/dag/text/reader";
import { doublingText } from "../arbitraries";
import { save } from "./files";

test("DOT draws a shared node once, and equal nodes each", () => {
  expect(save("dot", "let s = f(a) in s * s", "T{y: 1, x: 1}")).toBe(`digraph {
  ordering=out;
  subgraph cluster_r1 {
    label="k1";
    n1 [label="*"];
    n2 [label="f"];
    n1 -> n2 [label="0"];
    n1 -> n2 [label="1"];
    n3 [label="a", shape=box];
    n2 -> n3;
  }
  subgraph cluster_r2 {
    label="k2";
    n4 [label="T { }"];
    n5 [label="1", shape=box];
    n6 [label="1", shape=box];
    n4 -> n5 [label="y"];
    n4 -> n6 [label="x"];
  }
}
`);
});

test("so does Mermaid", () => {
  expect(save("mermaid", "let s = a in s * s")).toBe(`flowchart TD
  subgraph r1 ["k1"]
    direction TB
    n1(["#42;"])
    n2["a"]
    n1 -->|"0"| n2
    n1 -->|"1"| n2
  end
`);
});

test.each(["dot", "mermaid"])("60 doublings are 120 edges in %s", (format) => {
  expect(save(format, doublingText(60)).match(/->/g)).toHaveLength(120);
});

describe("labels stay text", () => {
  const hostile = (format: string) =>
    writeRoots([['"]; \\N &lt;\n', parse('`<b>"x"</b> direction LR`("%%\\"")')]], format);

  test("in DOT", () => {
    expect(hostile("dot").match(/label=.*/g)).toEqual([
      String.raw`label="\"\\\"]; \\\\N &amp;lt;\\n\"";`,
      String.raw`label="<b>\"x\"</b> direction LR"];`,
      String.raw`label="\"%%\\\"\"", shape=box];`,
    ]);
  });

  test("in Mermaid", () => {
    const labels = hostile("mermaid").match(/".*"/g)!;
    for (const label of labels) expect(label).toMatch(/^"(?:[a-zA-Z ]|#\d+;)+"$/);
    expect(labels[1]).not.toMatch(/direction\s/);
    expect(labels[1].replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe('"<b>"x"</b> direction LR"');
  });
});
