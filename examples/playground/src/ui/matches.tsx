import type { Answer, Match } from "../engine/answer";
import { moveInList } from "./arrow-keys";
import { slotColours } from "./slot-colours";
import { Typeset } from "./typeset";

interface Props {
  answer: Answer | undefined;
  /** The answer is to an earlier query, because the present one is still running or is wrong. */
  state: "current" | "running" | "wrong";
  chosen: string | undefined;
  onChoose(match: Match): void;
  onMore(): void;
}

export function Matches({ answer, state, chosen, onChoose, onMore }: Props) {
  const { matches = [], slots = [], total, change } = answer ?? {};
  const colourOf = slotColours(answer?.text ?? "");
  const stop = matches.find(({ id }) => id === chosen) ?? matches[0];
  return (
    <section className={`panel matches ${state}`} aria-label="Matches" aria-busy={state === "running"}>
      <header>
        <h2>Matches</h2>
        {answer && <output>{total?.toLocaleString("en") ?? `${matches.length}+`}</output>}
        {!!change && (
          <span key={total} className={change > 0 ? "added" : "removed"}>
            {change.toLocaleString("en", { signDisplay: "always" })}
          </span>
        )}
      </header>
      <div className="scroll" onKeyDown={moveInList}>
        {matches.map((match) => (
          <button
            key={match.id}
            className={match.fresh ? "match fresh" : "match"}
            data-item
            tabIndex={match === stop ? 0 : -1}
            aria-current={match.id === chosen}
            onClick={() => onChoose(match)}
          >
            {match.key && <span className="key">{match.key}</span>}
            <Typeset latex={match.latex} />
            <code>{match.text}</code>
            <span className="bindings">
              {slots.map((slot, i) => (
                <code key={slot} className={colourOf(slot)}>
                  <b>?{slot}</b> {match.values[i] ?? <i>no value</i>}
                </code>
              ))}
            </span>
          </button>
        ))}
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
