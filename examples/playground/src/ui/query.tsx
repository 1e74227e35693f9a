import type { Fault } from "../engine/protocol";
import type { Lesson } from "../samples";
import { CodeInput } from "./code-input";

interface Props {
  text: string;
  fault: Fault | undefined;
  lessons: readonly Lesson[];
  views: readonly string[] | undefined;
  onChange(text: string): void;
  /** Is given if the text is a rule. */
  onRewrite: (() => void) | undefined;
}

export function Query({ text, fault, lessons, views, onChange, onRewrite }: Props) {
  const lesson = lessons.find(({ query }) => query === text);
  return (
    <section className="panel query" aria-label="Ask">
      <div className="lessons" role="group" aria-label="Sample queries">
        <span>Try</span>
        {lessons.map(({ title, query }) => (
          <button key={title} aria-pressed={query === text} onClick={() => onChange(query)}>
            {title}
          </button>
        ))}
      </div>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onRewrite?.();
        }}
      >
        <CodeInput
          id="query"
          aria-label="Query"
          placeholder="A pattern, such as ?x^2"
          {...{ value: text, onChange, fault }}
        />
        {onRewrite && <button className="primary">Rewrite</button>}
      </form>
      {!fault && (
        <p className="note">{lesson?.note ?? "?x matches any term, _ anything, and ... any run of children."}</p>
      )}
      {views && (
        <ul className="views" aria-label="Views">
          {views.map((definition) => (
            <li key={definition}>
              <code>view {definition}</code>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
