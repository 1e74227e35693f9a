import { useState } from "react";
import { ask } from "../../engine/client";
import type { Fault } from "../../engine/protocol";
import { SAMPLES } from "../../samples";
import { download } from "../download";
import type { Notice } from "../controls/notice";
import { useService } from "../state/use-service";
import { Commits } from "./commits";
import { Definitions } from "./definitions";
import { Roots } from "./roots";

interface Props {
  collection: string;
  chosen: string | undefined;
  onChoose(key: string): void;
  /** Puts a text into the box. */
  onEdit(text: string): void;
  onTravel(way: "undo" | "redo"): void;
  onNotice(notice: Notice): void;
}

/** What a collection holds: its roots, its definitions, and the commits of this visit. */
export function Side({ collection, chosen, onChoose, onEdit, onTravel, onNotice }: Props) {
  const [tab, setTab] = useState("Roots");
  const { value: size } = useService(() => ask("size", collection), []);
  const { value: definitions = [] } = useService(() => ask("definitions", collection), []);
  const counts = { Roots: size, Definitions: definitions.length || undefined, Commits: undefined };
  const error = ({ reason }: Fault): void => onNotice({ text: reason });
  const restored = (): void =>
    onNotice({ text: "The sample's roots are as they were at first. Undo brings yours back." });
  return (
    <section className="panel side" aria-label="Collection">
      <header>
        {Object.entries(counts).map(([name, count]) => (
          <button key={name} className="tab" aria-label={name} aria-pressed={name === tab} onClick={() => setTab(name)}>
            {name}{" "}
            {count !== undefined && (
              <output title={String(count)}>{count.toLocaleString("en", { notation: "compact" })}</output>
            )}
          </button>
        ))}
      </header>
      {/* It is only hidden, so that a half-typed root stays. */}
      <div className="roots" hidden={tab !== "Roots"}>
        <Roots {...{ collection, size, chosen, onChoose }} />
      </div>
      {tab === "Definitions" && <Definitions {...{ collection, definitions, onEdit, onNotice }} />}
      {tab === "Commits" && <Commits collection={collection} />}
      <footer>
        <button className="link" title="Ctrl+Z" onClick={() => onTravel("undo")}>
          Undo
        </button>
        <button className="link" title="Ctrl+Shift+Z" onClick={() => onTravel("redo")}>
          Redo
        </button>
        <span />
        {SAMPLES[collection]?.contents && (
          <button
            className="link"
            title="Bring back the sample's roots"
            onClick={() => ask("restore", collection).subscribe({ complete: restored, error })}
          >
            Restore
          </button>
        )}
        <button
          className="link"
          title="A script of the roots and definitions, for this page or the shell"
          onClick={() => ask("script", collection).subscribe({ next: download, error })}
        >
          Download all
        </button>
      </footer>
    </section>
  );
}
