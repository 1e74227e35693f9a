import { useEffect, useEffectEvent, useState } from "react";
import { finalize } from "rxjs";
import { ask } from "../engine/client";
import type { Choice } from "../engine/picture";
import type { Fault } from "../engine/protocol";
import { SAMPLES } from "../samples";
import { Commits } from "./commits";
import { Drawing } from "./drawing";
import { Matches } from "./matches";
import { Progress } from "./progress";
import { Query } from "./query";
import { Roots } from "./roots";
import { useService } from "./use-service";

const PAGE = 50;

interface Props {
  collection: string;
  text: string;
  onText(text: string): void;
  onNotice(text: string): void;
}

/** The panels for one collection. `text` is the query. */
export function Workbench({ collection, text, onText, onNotice }: Props) {
  const [limit, setLimit] = useState(PAGE);
  const [choice, setChoice] = useState<Choice>({});
  const [ruleFault, setRuleFault] = useState<Fault>();
  const [rewriting, setRewriting] = useState(false);

  const blank = text.trim() === "";
  const asked = useService(() => (blank ? undefined : ask("answer", collection, text, limit)), [text, limit]);
  const answer = blank ? undefined : asked.value;
  // The drawing follows the last query that had an answer, so it stays while the next one is half typed.
  const [query, listed] = [answer?.text ?? "", answer?.limit ?? 0];
  const waiting = !blank && !answer && asked.pending;
  const drawn = useService(
    () => (waiting ? undefined : ask("picture", collection, query, listed, choice)),
    [waiting, query, listed, choice],
  );
  const picture = drawn.value;
  const held = { key: picture?.key, match: picture?.match };

  const onFault = (fault: Fault): void => onNotice(fault.reason);

  function change(text: string): void {
    onText(text);
    setLimit(PAGE);
    setRuleFault(undefined);
    setChoice({ otherwise: picture?.key });
  }

  function rewrite(): void {
    if (rewriting) return;
    setChoice(held);
    setRewriting(true);
    ask("rewrite", collection, text)
      .pipe(finalize(() => setRewriting(false)))
      .subscribe({
        next: ({ rewrites }) => onNotice(`Rewrote ${rewrites.toLocaleString("en")} of the matches.`),
        error: setRuleFault,
      });
  }

  function travel(way: "undo" | "redo"): void {
    ask("travel", collection, way).subscribe({
      next: (done) => done || onNotice(`There is nothing to ${way}.`),
      error: onFault,
    });
  }

  const shortcut = useEffectEvent((event: KeyboardEvent) => {
    if ((event.target as Element).closest("input, textarea, dialog")) return;
    if (event.key === "/") document.getElementById("query")!.focus();
    else if ((event.ctrlKey || event.metaKey) && /^z$/i.test(event.key)) travel(event.shiftKey ? "redo" : "undo");
    else return;
    event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => shortcut(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);

  return (
    <main>
      <Query
        text={text}
        fault={asked.fault ?? ruleFault ?? drawn.fault}
        lessons={SAMPLES[collection].lessons}
        views={SAMPLES[collection].views}
        onChange={change}
        onRewrite={answer?.isRule ? rewrite : undefined}
      />
      <Matches
        answer={answer}
        state={asked.fault ? "wrong" : asked.pending && !blank ? "running" : "current"}
        chosen={picture?.match}
        onChoose={({ key, id }) => setChoice({ key, match: id })}
        onMore={() => setLimit(limit + PAGE)}
      />
      <Drawing
        collection={collection}
        picture={picture}
        query={query}
        zoomed={choice.zoom !== undefined}
        onZoom={(zoom) => setChoice({ ...held, zoom })}
        onHold={() => setChoice({ ...choice, ...held })}
        onFault={onFault}
      />
      <Commits collection={collection} onTravel={travel} />
      <Roots collection={collection} chosen={picture?.key} onChoose={(key) => setChoice({ key })} />
      {rewriting && <Progress label="Rewriting" />}
    </main>
  );
}
