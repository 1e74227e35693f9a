import type { ReactNode } from "react";
import type { Preview } from "../../engine/loading/preview";
import type { LoadOptions, Shape } from "../../engine/loading/reading";
import { NOTATION_NAMES } from "../../notations";

const SHAPES: Readonly<Record<Shape, string>> = {
  records: "A table of records",
  column: "A table of formulas",
  lines: "Formulas, one to a line",
};

interface Props {
  /** It tells which choices there are, and what has been guessed for them. */
  preview: Preview | undefined;
  options: LoadOptions;
  onChange(options: LoadOptions): void;
  children: ReactNode;
}

/** The controls that say how a file is read. The reader's hints call them by these names, in engine/fault.ts. */
export function LoadChoices({ preview, options, onChange, children }: Props) {
  const shape = preview?.shape && (options.shape ?? preview.shape);
  const field = (name: "column" | "head" | "parse" | "columns", label: string, placeholder: string) => (
    <label>
      {label}
      <input
        value={options[name] ?? ""}
        placeholder={placeholder}
        spellCheck={false}
        autoCapitalize="off"
        onChange={({ target }) => onChange({ ...options, [name]: target.value })}
      />
    </label>
  );
  return (
    <>
      {shape && (
        <div className="tabs" role="group" aria-label="Read as">
          {(Object.keys(SHAPES) as Shape[]).map((each) => (
            <button
              key={each}
              type="button"
              aria-pressed={each === shape}
              onClick={() => onChange({ ...options, shape: each })}
            >
              {SHAPES[each]}
            </button>
          ))}
        </div>
      )}
      <div className="choices">
        {children}
        {shape === "column" && field("column", "Column", "the one with formulas")}
        {preview?.hasRecords && field("head", "Head", "none, or such as Road")}
        {shape === "records" && field("columns", "Field names", "if there is no header")}
        {preview?.hasRecords && field("parse", "Fields with formulas", "none")}
        {preview?.notation && (
          <label>
            Notation
            <select
              value={options.notation ?? preview.notation}
              onChange={({ target }) => onChange({ ...options, notation: target.value })}
            >
              {Object.entries(NOTATION_NAMES).map(([notation, name]) => (
                <option key={notation} value={notation}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
    </>
  );
}
