import type { ReactNode, Ref } from "react";

/** A drawing is scaled to fit its panel, but only within these bounds. Beyond them it scrolls. */
const [SMALLEST, LARGEST] = [0.7, 1.25];

interface Props {
  ref: Ref<HTMLDivElement>;
  label: string;
  size: { readonly width: number; readonly height: number };
  children: ReactNode;
}

/** What a term or a graph is drawn on. */
export function Sheet({ ref, label, size: { width, height }, children }: Props) {
  return (
    <div className="scroll graph" ref={ref} tabIndex={-1}>
      <svg
        role="group"
        aria-label={label}
        viewBox={`0 0 ${width} ${height}`}
        style={{
          minWidth: width * SMALLEST,
          minHeight: height * SMALLEST,
          maxWidth: width * LARGEST,
          maxHeight: height * LARGEST,
        }}
      >
        {children}
      </svg>
    </div>
  );
}

/** Scrolls a sheet to its first marked node. */
export function centreOn(sheet: HTMLElement): void {
  const node = sheet.querySelector(".node:is(.in-match, .slot, .missed)") ?? sheet.querySelector(".node")!;
  const [outer, inner] = [sheet.getBoundingClientRect(), node.getBoundingClientRect()];
  sheet.scrollBy(inner.x + inner.width / 2 - outer.x - outer.width / 2, inner.y - outer.y - outer.height / 4);
}
