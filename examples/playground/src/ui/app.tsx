import { useEffect, useEffectEvent, useState } from "react";
import { LINK, OWN, SAMPLES } from "../samples";
import { takeLink } from "./link";
import { Loader } from "./loading/loader";
import { Manual } from "./manual";
import { type Notice, Toast } from "./controls/notice";
import { replaceText } from "./state/use-box";
import { useStored } from "./state/use-stored";
import { Workbench } from "./workbench";

const NAMES = Object.keys(SAMPLES);

/** Puts the text of the address's link into its collection's box, and gives that collection. */
function followLink(): string | undefined {
  const link = takeLink();
  if (link) replaceText(link.collection, link.text);
  return link?.collection;
}

export function App() {
  const [chosen, setCollection] = useStored("collection", NAMES[0]);
  const [links, setLinks] = useStored<readonly string[]>("links", []);
  // Each link that is followed starts the panels anew, since it has changed their box.
  const [visits, setVisits] = useState(0);
  const [page, setPage] = useState<string>();
  const [notice, setNotice] = useState<Notice>();
  const collection = NAMES.includes(chosen) || links.includes(chosen) ? chosen : NAMES[0];

  const visit = useEffectEvent(() => {
    const linked = followLink();
    if (!linked) return;
    if (linked.startsWith(LINK)) setLinks([linked]);
    setCollection(linked);
    setVisits(visits + 1);
  });
  useEffect(() => {
    const listener = (): void => visit();
    listener();
    addEventListener("hashchange", listener);
    return () => removeEventListener("hashchange", listener);
  }, []);

  return (
    <>
      <header className="top">
        <img src="/icon.svg" alt="" width={24} height={24} />
        <h1>livedag</h1>
        <nav className="tabs" aria-label="Collections">
          {[...NAMES, ...links].map((name) => (
            <button key={name} aria-pressed={name === collection} onClick={() => setCollection(name)}>
              {name.startsWith(LINK) ? "Shared" : name}
            </button>
          ))}
        </nav>
        <div className="actions">
          <button className="link" onClick={() => setPage("tutorial.md")}>
            Tutorial
          </button>
          <button className="link" onClick={() => setPage("language.md")}>
            Language
          </button>
          <Loader onLoaded={() => setCollection(OWN)} onNotice={setNotice} />
        </div>
      </header>
      <Workbench key={`${visits} ${collection}`} collection={collection} onNotice={setNotice} />
      {page && <Manual page={page} onClose={() => setPage(undefined)} />}
      <Toast notice={notice} onClose={(ended) => setNotice((shown) => (shown === ended ? undefined : shown))} />
    </>
  );
}
