import katex from "katex";
import "katex/dist/katex.min.css";
import { useLayoutEffect, useRef } from "react";
import type { Shown } from "../../engine/rows/answer";

/** A term: typeset if it is a formula, and as its text. A screen reader gets only the text, and CSS decides where both show. */
export function Typeset({ term: { text, latex } }: { term: Shown }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (latex === undefined) return;
    try {
      katex.render(latex, element.current!, { output: "html", strict: false });
    } catch {
      // The writer knows a few commands that KaTeX does not.
      element.current!.textContent = text;
    }
  }, [latex, text]);
  return (
    <>
      {latex !== undefined && <span ref={element} className="typeset" title={text} aria-hidden />}
      <code title={text}>{text}</code>
    </>
  );
}
