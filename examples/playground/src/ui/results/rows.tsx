import { useState } from "react";
import type { Answer, Match } from "../../engine/rows/answer";
import { moveInList } from "../controls/arrow-keys";
import { slotColours } from "../controls/slot-colours";
import { Typeset } from "../controls/typeset";

const FORMATS = { csv: "CSV", tsv: "TSV", json: "JSON", jsonl: "JSON Lines", md: "Markdown", tex: "LaTeX" };

interface Props {
  answer: Answer | undefined;
  /** The answer is to an earlier query, because the present one is still running or is wrong. */
  state: "current" | "running" | "wrong";
  chosen: string | undefined;
  onChoose(match: Match): void;
  onMore(): void;
  onExport(format: string): void;
  onGeneralize(ids: readonly string[]): void;
}

export function Rows({ answer, state, chosen, onChoose, onMore, onExport, onGeneralize }: Props) {
  const { text = "", matches = [], slots = [], warnings = [], total, change } = answer ?? {};
  const [ticks, setTicks] = useState<{ text: string; ids: readonly string[] }>();
  const ticked = ticks?.text === text ? ticks.ids.filter((id) => matches.some((match) => match.id === id)) : [];
  const toggle = (id: string): void =>
    setTicks({ text, ids: ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id] });
  const colourOf = slotColours(text);
  const stop = matches.find(({ id }) => id === chosen) ?? matches[0];
  const showsTerm = answer?.placed || slots.length === 0;
  // A slot that holds the whole match, as in `?x @ …`, needs no column beside it.
  const whole = answer?.placed
    ? slots.find((_, i) => matches.every((match) => match.values[i]?.text === match.text))
    : undefined;
  const columns = slots.filter((slot) => slot !== whole);
  return (
    <section className={`panel matches ${state}`} aria-label="Rows" aria-busy={state === "running"}>
      <header>
        <h2>Rows</h2>
        {answer && <output>{total?.toLocaleString("en") ?? `${matches.length}+`}</output>}
        {!!change && (
          <span key={total} className={change > 0 ? "added" : "removed"}>
            {change.toLocaleString("en", { signDisplay: "always" })}
          </span>
        )}
        <span className="status" />
        {ticked.length > 0 && (
          <button className="primary" disabled={ticked.length < 2} onClick={() => onGeneralize(ticked)}>
            {ticked.length < 2 ? "Tick one more" : `Common pattern of ${ticked.length}`}
          </button>
        )}
        <select
          aria-label="Download"
          value=""
          disabled={state === "wrong"}
          onChange={({ target }) => onExport(target.value)}
        >
          <option value="" hidden>
            Download
          </option>
          {Object.entries(FORMATS).map(([format, name]) => (
            <option key={format} value={format}>
              {name}
            </option>
          ))}
        </select>
      </header>
      <div className="scroll" onKeyDown={moveInList}>
        {warnings.map(({ reason, hint }, i) => (
          <p key={i} className="slip">
            {reason} {hint && <span>Hint: {hint}</span>}
          </p>
        ))}
        {matches.length > 0 && (
          <table>
            <thead>
              <tr>
                <td />
                {whole ? (
                  <th className={colourOf(whole)}>?{whole}</th>
                ) : (
                  showsTerm && <th>{answer!.placed ? "match" : "fact"}</th>
                )}
                {columns.map((slot) => (
                  <th key={slot} className={colourOf(slot)}>
                    ?{slot}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {matches.map((match) => (
                <tr
                  key={match.id}
                  className={match.fresh ? "match fresh" : "match"}
                  data-item
                  tabIndex={match === stop ? 0 : -1}
                  aria-current={match.id === chosen}
                  onClick={() => onChoose(match)}
                  onKeyDown={(event) => event.key === " " && event.target === event.currentTarget && toggle(match.id)}
                >
                  <td>
                    <input
                      type="checkbox"
                      tabIndex={-1}
                      aria-label={`Tick ${match.text}`}
                      title="Tick several rows for their common pattern"
                      checked={ticked.includes(match.id)}
                      onChange={() => toggle(match.id)}
                    />
                  </td>
                  {showsTerm && (
                    <td className="term">
                      {match.key && <span className="key">{match.key}</span>}
                      <Typeset term={match} />
                    </td>
                  )}
                  {match.values.map(
                    (value, i) =>
                      slots[i] !== whole && (
                        <td key={slots[i]} className="value">
                          {value ? <Typeset term={value} /> : <i>no value</i>}
                        </td>
                      ),
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {answer && total !== matches.length && (
          <button className="more" onClick={onMore}>
            Show more
          </button>
        )}
        {total === 0 && <p className="empty">Nothing matches yet. A row appears as soon as something does.</p>}
      </div>
    </section>
  );
}
