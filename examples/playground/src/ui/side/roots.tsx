import { useState } from "react";
import { ask } from "../../engine/client";
import type { Fault } from "../../engine/protocol";
import { sampleOf } from "../../samples";
import { moveInList } from "../controls/arrow-keys";
import { once } from "../controls/clicks";
import { CodeInput } from "../controls/code-input";
import { Typeset } from "../controls/typeset";
import { useService } from "../state/use-service";
import { useStored } from "../state/use-stored";

const PAGE = 50;
/** A shorter list needs no filter. */
const LONG = 12;

interface Props {
  collection: string;
  size: number | undefined;
  chosen: string | undefined;
  onChoose(key: string): void;
}

/** The roots of a collection, and a box that adds one. */
export function Roots({ collection, size = 0, chosen, onChoose }: Props) {
  const [filter, setFilter] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const { value: roots } = useService(() => ask("roots", collection, filter, limit), [collection, filter, limit]);
  const stop = roots?.first.find(({ key }) => key === chosen) ?? roots?.first[0];
  return (
    <>
      <div className="scroll" onKeyDown={moveInList}>
        {(size > LONG || filter !== "") && (
          <input
            type="search"
            aria-label="Filter keys"
            placeholder="Filter keys"
            value={filter}
            onChange={(event) => setFilter(event.target.value)}
          />
        )}
        {roots?.first.map((root) => (
          <button
            key={root.key}
            className="root"
            data-item
            tabIndex={root === stop ? 0 : -1}
            aria-current={root.key === chosen}
            onClick={() => onChoose(root.key)}
          >
            <span className="key">{root.key}</span>
            <Typeset term={root} />
          </button>
        ))}
        {roots && roots.found > roots.first.length && (
          <button className="more" onClick={() => setLimit(limit + PAGE)}>
            Show more of {roots.found.toLocaleString("en")}
          </button>
        )}
        {roots?.found === 0 && (
          <p className="empty">
            {filter !== ""
              ? "No key has that in it."
              : "Drop or paste a file on this page: a table, formulas in LaTeX, Python or Mathematica, JSON, JavaScript or SMT-LIB. It is kept in your browser, and goes nowhere else."}
          </p>
        )}
      </div>
      <NewRoot collection={collection} onAdded={onChoose} />
    </>
  );
}

function NewRoot({ collection, onAdded }: { collection: string; onAdded(key: string): void }) {
  const [line, setLine] = useStored(`new-root/${collection}`, "");
  const [fault, setFault] = useState<Fault>();
  const { suggestion } = sampleOf(collection);

  function change(text: string): void {
    setLine(text);
    setFault(undefined);
  }

  function add(replace: boolean): void {
    ask("add", collection, line || suggestion, replace).subscribe({
      next: onAdded,
      complete: () => change(""),
      error: setFault,
    });
  }

  return (
    <form className="bar" onSubmit={(event) => (event.preventDefault(), add(false))}>
      <CodeInput aria-label="New root" placeholder={suggestion} value={line} onChange={change} fault={fault} />
      {fault?.code === "key-taken" ? (
        <button type="button" onClick={once(() => add(true))}>
          Replace
        </button>
      ) : (
        <button onClick={once(() => add(false))}>Add</button>
      )}
    </form>
  );
}
