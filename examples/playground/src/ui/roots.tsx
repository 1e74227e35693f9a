import { type SyntheticEvent, useState } from "react";
import { ask } from "../engine/client";
import type { Fault } from "../engine/protocol";
import { SAMPLES } from "../samples";
import { moveInList } from "./arrow-keys";
import { CodeInput } from "./code-input";
import { Typeset } from "./typeset";
import { useService } from "./use-service";

const PAGE = 50;

interface Props {
  collection: string;
  chosen: string | undefined;
  onChoose(key: string): void;
}

/** The roots of a collection, and a box that adds one. */
export function Roots({ collection, chosen, onChoose }: Props) {
  const [filter, setFilter] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const { value: roots } = useService(() => ask("roots", collection, filter, limit), [collection, filter, limit]);
  const stop = roots?.first.find(({ key }) => key === chosen) ?? roots?.first[0];
  return (
    <section className="panel roots" aria-label="Collection">
      <header>
        <h2>Collection</h2>
        <output>{roots?.size.toLocaleString("en")}</output>
        <input
          type="search"
          aria-label="Filter keys"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
      </header>
      <div className="scroll" onKeyDown={moveInList}>
        {roots?.first.map(({ key, text, latex }) => (
          <button
            key={key}
            className="root"
            data-item
            tabIndex={key === stop?.key ? 0 : -1}
            aria-current={key === chosen}
            onClick={() => onChoose(key)}
          >
            <span className="key">{key}</span>
            <Typeset latex={latex} />
            <code>{text}</code>
          </button>
        ))}
        {roots && roots.found > roots.first.length && (
          <button className="more" onClick={() => setLimit(limit + PAGE)}>
            Show more of {roots.found.toLocaleString("en")}
          </button>
        )}
        {roots?.found === 0 && (
          <p className="empty">
            {roots.size > 0
              ? "No key has that in it."
              : "Drop or paste a file on this page: formulas in LaTeX, Python or Mathematica, CSV, JSON, JavaScript or SMT-LIB. It stays in your browser."}
          </p>
        )}
      </div>
      <NewRoot collection={collection} onAdded={onChoose} />
    </section>
  );
}

function NewRoot({ collection, onAdded }: { collection: string; onAdded(key: string): void }) {
  const [line, setLine] = useState("");
  const [fault, setFault] = useState<Fault>();
  const { suggestion } = SAMPLES[collection];

  function change(text: string): void {
    setLine(text);
    setFault(undefined);
  }

  function add(event: SyntheticEvent): void {
    event.preventDefault();
    ask("add", collection, line || suggestion).subscribe({
      next: onAdded,
      complete: () => change(""),
      error: setFault,
    });
  }

  return (
    <form className="bar" onSubmit={add}>
      <CodeInput aria-label="New root" placeholder={suggestion} value={line} onChange={change} fault={fault} />
      <button>Add</button>
    </form>
  );
}
