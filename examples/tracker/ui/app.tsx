import { useState } from "react";
import { addIssue } from "../data/issues";
import type { Filter } from "../data/queries";
import { useDatabase } from "./database";
import { EntryForm } from "./entry-form";
import { IssueList } from "./issue-list";
import { IssuePanel } from "./issue-panel";
import { Sidebar } from "./sidebar";

const EVERYTHING: Filter = { search: "", page: 0 };

export function App() {
  const { write } = useDatabase();
  const [filter, setFilter] = useState(EVERYTHING);
  const [opened, open] = useState<number>();
  const narrow = (change: Partial<Filter>): void => setFilter({ ...filter, page: 0, ...change });

  async function add(title: string): Promise<boolean> {
    let id: number | undefined;
    if (!(await write((tx) => (id = addIssue(tx, title))))) return false;
    setFilter(EVERYTHING);
    open(id);
    return true;
  }

  return (
    <>
      <Sidebar filter={filter} narrow={narrow} />
      <main>
        <header>
          <input
            type="search"
            aria-label="Search"
            placeholder="Search titles"
            value={filter.search}
            onChange={(event) => narrow({ search: event.target.value })}
          />
          <EntryForm name="New issue" onEnter={add} />
        </header>
        <IssueList filter={filter} narrow={narrow} opened={opened} open={open} />
      </main>
      {opened !== undefined && <IssuePanel key={opened} id={opened} open={open} />}
    </>
  );
}
