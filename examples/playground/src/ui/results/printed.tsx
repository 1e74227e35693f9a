import type { ReactNode } from "react";
import type { Printed } from "../../engine/shell/output";
import { FaultText } from "./fault-text";

/** The classes for the terminal's styles that the shell uses. */
const STYLES: Readonly<Record<string, string>> = {
  1: "bold",
  2: "dim",
  31: "removed",
  32: "added",
  33: "slot slot-2",
  34: "slot slot-3",
  35: "slot slot-1",
  36: "slot slot-0",
};

function styled(text: string): ReactNode[] {
  const [plain, ...runs] = text.split("\x1b[");
  const spans = runs.map((run, i) => {
    const end = run.indexOf("m");
    return <span key={i} className={STYLES[run.slice(0, end)]} children={run.slice(end + 1)} />;
  });
  return [plain, ...spans];
}

/** About what the panel beside the drawing has room for. */
const COLUMNS = 62;

export function hasLongLines(printed: readonly Printed[]): boolean {
  const lines = printed.flatMap((piece) => (piece.kind === "result" ? piece.text.split("\n") : []));
  return lines.some((line) => line.replace(/\p{Cc}\[\d+m/gu, "").length > COLUMNS);
}

/** What the last statements have printed. */
export function Output({ printed, onClose }: { printed: readonly Printed[]; onClose(): void }) {
  return (
    <section className="panel output" aria-label="Output">
      <div className="scroll" role="log" tabIndex={0}>
        {printed.map((piece, i) =>
          piece.kind === "located" ? (
            <FaultText key={i} fault={piece.fault} level="warning" />
          ) : piece.kind === "result" ? (
            <pre key={i}>{styled(piece.text)}</pre>
          ) : (
            <p key={i} className={piece.kind}>
              {piece.text}
            </p>
          ),
        )}
      </div>
      <button className="dismiss" aria-label="Clear the output" onClick={onClose}>
        ×
      </button>
    </section>
  );
}
