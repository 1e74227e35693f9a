import { useEffect, useSyncExternalStore } from "react";
import { newId } from "../data/schema";
import { useBackend } from "./backend-context";
import { EntryForm } from "./entry-form";
import { IssueList } from "./issue-list";
import { IssuePanel } from "./issue-panel";
import { Sidebar } from "./sidebar";
import { useView } from "./view";

/** At this width, style.css lays an issue's panel over all the rest. */
const NARROW = matchMedia("(width < 900px)");

function onResize(changed: () => void): () => void {
  NARROW.addEventListener("change", changed);
  return () => NARROW.removeEventListener("change", changed);
}

export function App() {
  const { save } = useBackend();
  const [view, go] = useView();
  const isCovered = useSyncExternalStore(onResize, () => NARROW.matches) && view.issue !== undefined;

  useEffect(() => {
    function closeOnEscape({ key, isComposing }: KeyboardEvent): void {
      if (key === "Escape" && !isComposing) go({ issue: undefined });
    }
    addEventListener("keydown", closeOnEscape);
    return () => removeEventListener("keydown", closeOnEscape);
  }, [go]);

  function add(title: string): Promise<boolean> {
    const id = newId();
    const saving = save({ kind: "add", id, title });
    go({ search: "", status: undefined, label: undefined, page: 0, issue: id });
    return saving;
  }

  return (
    <>
      <div className="overview" inert={isCovered}>
        <Sidebar view={view} go={go} />
        <main>
          <header>
            <input
              type="search"
              aria-label="Search"
              placeholder="Search titles, or #3"
              value={view.search}
              onChange={(event) => go({ search: event.target.value, page: 0 }, "replace")}
            />
            <EntryForm name="New issue" onEnter={add} />
          </header>
          <IssueList view={view} go={go} />
        </main>
      </div>
      {view.issue !== undefined && <IssuePanel key={view.issue} id={view.issue} isModal={isCovered} go={go} />}
    </>
  );
}
