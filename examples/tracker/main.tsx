import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { openLocal } from "./sync/local";
import { openRemote } from "./sync/remote";
import { App } from "./ui/app";
import { BackendProvider } from "./ui/backend-context";

/** The bundler puts in whether the tracker was started with --server. */
declare const WITH_SERVER: boolean;

const page = document.getElementById("app")!;

function fail(error: unknown): void {
  page.textContent = `The tracker has stopped. ${error instanceof Error ? error.message : error} Reload the page to go on.`;
}

(WITH_SERVER ? openRemote() : openLocal()).then((backend) => {
  // Pending writes do not outlive the tab, so the browser asks before it is closed on any.
  addEventListener("beforeunload", (event) => void (backend.db.pending > 0 && event.preventDefault()));
  createRoot(page, { onUncaughtError: fail }).render(
    <StrictMode>
      <BackendProvider backend={backend}>
        <App />
      </BackendProvider>
    </StrictMode>,
  );
}, fail);
