import katex from "katex";
import "katex/dist/katex.min.css";
import { useLayoutEffect, useRef } from "react";

/** A formula, typeset. A screen reader gets the term's text, which stands beside it. */
export function Typeset({ latex }: { latex: string | undefined }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (latex === undefined) return;
    katex.render(`\\displaystyle ${latex}`, element.current!, { output: "html", throwOnError: false, strict: false });
  }, [latex]);
  return latex === undefined ? null : <span ref={element} className="typeset" aria-hidden />;
}
