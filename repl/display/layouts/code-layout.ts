import type { Row, Term } from "../../../src/index";
import { slotStyle } from "../colour";
import type { Layout } from "../layout";
import { type Cell, heading } from "../table";
import { preview } from "../cells/term-cell";
import { escaped } from "../text";
import { showKey, showPath } from "../../script/spelling";
import { codeExcerpt, excerpt, excerptOf } from "../cells/excerpts";
import type { Locator, Site } from "../../code/sources";

/**
 * `plain`, a layout of rows like `first`, with the position and the source text of each node that has them. A table
 * whose first row has them shows these in the place of keys, paths and terms.
 */
export function withPositions(plain: Layout<Row>, first: Row | undefined, locate: Locator | undefined): Layout<Row> {
  if (!locate || !first || first.key === "") return plain;
  const position = (site: Site): { line?: number; column?: number } => {
    const { line, column } = locate(site) ?? {};
    return { line, column };
  };
  const json: Layout<Row>["json"] = (row, notation) => {
    const { key, path, sites, ...rest } = plain.json(row, notation) as Row;
    const placed = sites?.map((site) => ({ key: site.key, path: site.path, ...position(site), term: site.term }));
    return { key, path, ...position(row), ...rest, sites: placed };
  };
  const csv: Layout<Row>["csv"] = (row, notation) => [
    ...plain.csv(row, notation),
    ...Object.values(position(row)).map((n) => String(n ?? "")),
  ];
  const common = { ...plain, names: plain.names && [...plain.names, "line", "column"], json, csv };
  if (!locate(first)) return { ...common, cells: (row, ...how) => amended(plain.cells(row, ...how), row, locate) };

  const slots = (plain.headings ?? []).filter(({ text }) => text.startsWith("?"));
  const others = (row: Row): readonly Site[] => row.sites?.slice(1) ?? [];
  return {
    ...common,
    headings: [heading("place"), heading("code"), ...slots, ...others(first).map((_, i) => heading(`place ${i + 2}`))],
    cells(row, onScreen) {
      const show = (term: Term): string => codeExcerpt(term) ?? (onScreen ? preview : String)(term);
      const text = locate(row)?.text;
      const values = slots.map(({ text }, i): Cell => {
        const value = row.bindings[text.slice(1)];
        return {
          text: value ? (excerptOf(value, row.sites ?? [row], locate) ?? show(value)) : "",
          style: slotStyle(i),
        };
      });
      return [
        placeCell(row, locate),
        { text: text === undefined ? show(row.term) : excerpt(text) },
        ...values,
        ...others(row).map((site) => placeCell(site, locate)),
      ];
    },
  };
}

/** `file:line:column`, without quotes and never cut, so that an editor or a terminal makes a link of it. */
function placeCell(site: Site, locate: Locator): Cell {
  const found = locate(site);
  if (!found) return { text: escaped(`${showKey(site.key)} ${showPath(site.path)}`) };
  return { text: escaped(`${site.key}:${found.line}:${found.column}`).replaceAll("\n", "\\n"), whole: true };
}

/** A row from code, in a table of other rows: its cells start with the key, the path and the term. */
function amended(cells: Cell[], row: Row, locate: Locator): Cell[] {
  const found = locate(row);
  return found ? [placeCell(row, locate), cells[1], { text: excerpt(found.text) }, ...cells.slice(3)] : cells;
}
