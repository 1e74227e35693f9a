import { useEffect, useState } from "react";
import { OWN, SAMPLES } from "../samples";
import { Loader } from "./loader";
import { Workbench } from "./workbench";

const NOTICE_MS = 5000;

export function App() {
  const [collection, setCollection] = useState(Object.keys(SAMPLES)[0]);
  const [queries, setQueries] = useState<Record<string, string>>({});
  const [notice, setNotice] = useState<{ text: string }>();
  const onNotice = (text: string): void => setNotice({ text });

  useEffect(() => {
    const timer = setTimeout(() => setNotice(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  return (
    <>
      <header className="top">
        <img src="/icon.svg" alt="" width={24} height={24} />
        <h1>livedag</h1>
        <p>Ask with a pattern. Answers stay current.</p>
        <nav aria-label="Collections">
          {Object.keys(SAMPLES).map((name) => (
            <button key={name} aria-pressed={name === collection} onClick={() => setCollection(name)}>
              {name}
            </button>
          ))}
        </nav>
        <Loader onLoaded={() => setCollection(OWN)} onNotice={onNotice} />
      </header>
      <Workbench
        key={collection}
        collection={collection}
        text={queries[collection] ?? SAMPLES[collection].lessons[0].query}
        onText={(text) => setQueries({ ...queries, [collection]: text })}
        onNotice={onNotice}
      />
      <div aria-live="polite">{notice && <p className="toast">{notice.text}</p>}</div>
    </>
  );
}
