import { useEffect, useEffectEvent, useState } from "react";
import { finalize, type Observable } from "rxjs";
import { ask } from "../engine/client";
import type { Choice } from "../engine/drawing/picture";
import type { Fault } from "../engine/protocol";
import { sampleOf } from "../samples";
import { download } from "./download";
import { Deleted, Drawing } from "./drawing/drawing";
import type { Notice } from "./controls/notice";
import { Progress } from "./controls/progress";
import { Query } from "./query";
import { hasLongLines, Output } from "./results/printed";
import { Rows } from "./results/rows";
import { Share } from "./share";
import { Side } from "./side/side";
import { useBox } from "./state/use-box";
import { useService } from "./state/use-service";

const PAGE = 50;

/** The panels for one collection. */
export function Workbench({ collection, onNotice }: { collection: string; onNotice(notice: Notice): void }) {
  const { text, recent, ...box } = useBox(collection);
  const [limit, setLimit] = useState(PAGE);
  const [choice, setChoice] = useState<Choice>({});
  /** The last text that has run to its end, and what has kept the present one from that. */
  const [[ran, runFault], setRun] = useState<[text?: string, fault?: Fault]>([]);
  const [running, setRunning] = useState(0);
  const [sharing, setSharing] = useState(false);
  const [deleted, setDeleted] = useState<string>();

  const { value: reading } = useService(() => ask("reading", text), [text]);
  const live = reading?.query && (!reading.isScript || ran === reading.text) ? reading.text : undefined;
  const asked = useService(() => (live ? ask("answer", collection, live, limit) : undefined), [live, limit]);
  const answer = live ? asked.value : undefined;
  // The drawing follows the last query that had an answer, so it stays while the next one is half typed.
  const [query, listed] = [answer?.text ?? "", answer?.limit ?? 0];
  const waiting = !reading || (live !== undefined && !answer && asked.pending);
  const drawn = useService(
    () => (waiting ? undefined : ask("picture", collection, query, listed, choice)),
    [waiting, query, listed, choice],
  );
  const picture = drawn.value;
  const held = { key: picture?.key, match: picture?.match };
  const { value: printed = [] } = useService(() => ask("printed", collection), []);
  const { value: unsaved, fault: unopened } = useService(() => ask("unsaved", collection), []);
  const isWide = live === undefined && hasLongLines(printed);

  useEffect(() => {
    const subscription = ask("downloads", collection).subscribe({ next: download, error() {} });
    return () => subscription.unsubscribe();
  }, []);

  const onFault = ({ reason }: Fault): void => onNotice({ text: reason });
  const clearOutput = (): unknown => ask("clearOutput", collection).subscribe({ error() {} });

  function choose(choice: Choice): void {
    setChoice(choice);
    setDeleted(undefined);
  }

  function startAfresh(): void {
    setLimit(PAGE);
    setRun([]);
    choose({ otherwise: picture?.key });
  }

  /** Shows a bar for as long as a statement runs, and its error below the box. */
  function perform(work$: Observable<unknown>, complete?: () => void): void {
    setRunning((count) => count + 1);
    setRun([ran]);
    work$.pipe(finalize(() => setRunning((count) => count - 1))).subscribe({
      complete,
      error: (fault: Fault) =>
        fault.code === "interrupted" ? onNotice({ text: "Stopped." }) : setRun([undefined, fault]),
    });
  }

  const run = (text: string): void => perform(ask("run", collection, text), () => setRun([text]));

  function pick(text: string, runs: boolean): void {
    box.replace(text);
    startAfresh();
    clearOutput();
    if (runs) run(text);
  }

  function travel(way: "undo" | "redo"): void {
    if (deleted !== undefined) choose({ key: deleted });
    ask("travel", collection, way).subscribe({
      next: (done) => done || onNotice({ text: `There is nothing to ${way}.` }),
      error: onFault,
    });
  }

  function remove(key: string): void {
    setDeleted(key);
    ask("delete", collection, key).subscribe({ error: (fault) => (setDeleted(undefined), onFault(fault)) });
  }

  const shortcut = useEffectEvent((event: KeyboardEvent) => {
    if ((event.target as Element).closest("input:not([type=checkbox]), textarea, dialog")) return;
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

  if (unopened) {
    return (
      <p className="empty" role="alert">
        {unopened.reason} {unopened.hint && `Hint: ${unopened.hint}.`}
      </p>
    );
  }
  return (
    <>
      {unsaved && (
        <p className="slip" role="alert">
          The browser is not keeping this collection, so “Download all” before you leave. <span>{unsaved.reason}</span>
        </p>
      )}
      <main className={isWide ? "wide" : undefined}>
        <Query
          {...{ text, reading, recent }}
          fault={runFault ?? asked.fault ?? drawn.fault}
          lessons={sampleOf(collection).lessons}
          onChange={(text) => (box.type(text), startAfresh())}
          onPick={pick}
          onRun={() => {
            if (running > 0) return;
            box.replace(text);
            // A write may take its own match away, and the root should stay in view to show the change.
            if (reading?.writes && live) choose(held);
            run(text);
          }}
          onPreview={() => perform(ask("preview", collection, text))}
          onShare={() => setSharing(true)}
        />
        <div className="results">
          {printed.length > 0 && <Output printed={printed} onClose={clearOutput} />}
          {live !== undefined && (
            <Rows
              answer={answer}
              state={asked.fault ? "wrong" : asked.pending || live !== text ? "running" : "current"}
              chosen={picture?.match}
              onChoose={({ key, id }) => choose({ key: key || undefined, match: id })}
              onMore={() => setLimit(limit + PAGE)}
              onExport={(format) => perform(ask("export", collection, live, format))}
              onGeneralize={(ids) =>
                ask("commonPattern", collection, query, listed, ids).subscribe({
                  next: (pattern) => pattern && pick(pattern, false),
                  error: onFault,
                })
              }
            />
          )}
          {live === undefined && printed.length === 0 && (
            <section className="panel idle">
              {reading && (
                <p className="empty">
                  {!reading.runs
                    ? "Type a query, or try a sample."
                    : ran === text
                      ? "Done."
                      : "Press Enter to run this."}
                </p>
              )}
            </section>
          )}
        </div>
        {deleted === undefined ? (
          <Drawing
            {...{ collection, picture, query, onFault }}
            zoomed={choice.zoom !== undefined}
            onZoom={(zoom) => choose({ ...held, zoom })}
            onHold={(key = held.key) => choose({ ...choice, ...held, key })}
            onAsk={(text) => pick(text, true)}
            onDelete={remove}
          />
        ) : (
          <Deleted root={deleted} />
        )}
        <Side
          {...{ collection, onNotice }}
          chosen={deleted ?? picture?.key}
          onChoose={(key) => {
            choose({ key });
            if (isWide) clearOutput();
          }}
          onEdit={(text) => {
            pick(text, false);
            // The definition as it was goes to the recent texts, in case the edit drops it and then fails.
            box.replace(text);
          }}
          onTravel={travel}
        />
      </main>
      {running > 0 && <Progress label="Running" />}
      {sharing && <Share {...{ collection, text }} onClose={() => setSharing(false)} />}
    </>
  );
}
