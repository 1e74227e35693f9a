import { useEffect, useRef } from "react";
import type { Dropped } from "../engine/loading";
import { NotationPicker } from "./notation-picker";

const PLACEHOLDER = String.raw`A formula on each line, or a whole LaTeX document. For example:

\frac{-b + \sqrt{b^2 - 4ac}}{2a}
\sin^2 x + \cos^2 x = 1`;

let pastes = 0;

/** Pasted text as a file, with a name of its own so that it replaces no earlier roots. */
export function asPasted(text: string): Dropped {
  const isDocument = /\\begin\{(?:document|equation|align|gather|multline|eqnarray)\*?\}|^\s*(?:\\\[|\$\$)\s*$/m.test(
    text,
  );
  const extension = isDocument
    ? "tex"
    : /^\s*\[?\s*\{\s*"/.test(text)
      ? /\}\s*\n\{/.test(text)
        ? "jsonl"
        : "json"
      : "txt";
  const path = `pasted-${++pastes}.${extension}`;
  return { path, file: new File([text], path) };
}

interface Props {
  notation: string;
  onNotation(notation: string): void;
  onPaste(text: string): void;
  onClose(): void;
}

/** A box to paste or type formulas into. */
export function PasteDialog({ notation, onNotation, onPaste, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label="Paste formulas" onClose={onClose}>
      <h2>Paste formulas</h2>
      <form action={(form) => onPaste(String(form.get("text")))}>
        <textarea name="text" aria-label="Formulas" rows={8} placeholder={PLACEHOLDER} spellCheck={false} required />
        <NotationPicker value={notation} onChange={({ target }) => onNotation(target.value)} />
        <button className="primary">Load</button>
        <button type="button" onClick={onClose}>
          Close
        </button>
      </form>
    </dialog>
  );
}
