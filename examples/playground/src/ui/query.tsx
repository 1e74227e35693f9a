import type { Fault } from "../engine/protocol";
import type { Reading } from "../engine/shell/box";
import type { Lesson } from "../samples";
import { once } from "./controls/clicks";
import { CodeInput } from "./controls/code-input";

const FOR_QUERY =
  "?x matches any term, _ anything, and ... any run of children. Statements such as view and modify work here too.";
const FOR_STATEMENT = "Enter runs it, and Shift+Enter starts a new line. .help lists the statements.";

interface Props {
  text: string;
  reading: Reading | undefined;
  fault: Fault | undefined;
  lessons: readonly Lesson[];
  recent: readonly string[];
  onChange(text: string): void;
  onPick(text: string, runs: boolean): void;
  onRun(): void;
  onPreview(): void;
  onShare(): void;
}

/** The box, with the samples that can be tried in it. */
export function Query({ text, reading, fault, lessons, recent, onChange, onPick, onRun, onPreview, onShare }: Props) {
  const lesson = lessons.find((lesson) => lesson.text === text);
  return (
    <section className="panel query" aria-label="Ask">
      <div className="lessons" role="group" aria-label="Sample queries">
        <span>Try</span>
        {lessons.map((each) => (
          <button key={each.title} aria-pressed={each === lesson} onClick={() => onPick(each.text, each.runs === true)}>
            {each.title}
          </button>
        ))}
      </div>
      <form
        className={text.length > 60 || text.includes("\n") ? "long" : undefined}
        onSubmit={(event) => {
          event.preventDefault();
          onRun();
        }}
      >
        <CodeInput
          id="query"
          aria-label="Query"
          placeholder="A pattern, such as ?x^2"
          multiline
          {...{ value: text, onChange, fault }}
        />
        {reading?.writes && (
          <button type="button" onClick={onPreview}>
            Preview
          </button>
        )}
        {reading?.runs && (
          <button className="primary" onClick={once(onRun)}>
            Run
          </button>
        )}
      </form>
      <footer>
        <p className="note">{!fault && (lesson?.note ?? (reading?.runs ? FOR_STATEMENT : FOR_QUERY))}</p>
        {recent.length > 0 && (
          <select className="link" aria-label="Recent" value="" onChange={({ target }) => onPick(target.value, false)}>
            <option value="" hidden>
              Recent
            </option>
            {recent.map((text) => (
              <option key={text} value={text}>
                {text.slice(0, 90)}
              </option>
            ))}
          </select>
        )}
        <button className="link" onClick={onShare}>
          Share
        </button>
      </footer>
    </section>
  );
}
