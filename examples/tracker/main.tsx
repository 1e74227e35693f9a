import { connect } from "livedag/indexeddb";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { VIEWS } from "./data/queries";
import { App } from "./ui/app";
import { DatabaseProvider } from "./ui/database";

const page = document.getElementById("app")!;

function fail(error: unknown): void {
  page.textContent = `The tracker has stopped. ${error instanceof Error ? error.message : error} Reload the page to go on.`;
}

connect("livedag-tracker").then((db) => {
  db.define(...VIEWS);
  createRoot(page, { onUncaughtError: fail }).render(
    <StrictMode>
      <DatabaseProvider db={db}>
        <App />
      </DatabaseProvider>
    </StrictMode>,
  );
}, fail);
