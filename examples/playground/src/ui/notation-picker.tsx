import type { ComponentProps } from "react";

export const NOTATION_NAMES: Readonly<Record<string, string>> = {
  livedag: "livedag",
  latex: "LaTeX",
  python: "Python",
  mathematica: "Mathematica",
};

/** Picks the notation of the formulas to load. Its empty value leaves that to detection. */
export function NotationPicker(props: ComponentProps<"select">) {
  return (
    <select aria-label="Notation" {...props}>
      <option value="">Detect notation</option>
      {Object.entries(NOTATION_NAMES).map(([notation, name]) => (
        <option key={notation} value={notation}>
          {name}
        </option>
      ))}
    </select>
  );
}
