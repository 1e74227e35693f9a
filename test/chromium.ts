import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The headless shell comes first: it has Chromium's engine without the windows, and takes half the time. */
const executablePath = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((file) => existsSync(file));

/** A coming rule of JavaScript: a frozen object takes no new private field. Node has the old rule, so both are tested. */
const STRICT_FREEZING = "--js-flags=--js-nonextensible-applies-to-private";

/** Playwright's options for the Chromium on PATH, if there is one. A GPU would only be emulated, at great cost. */
export const LAUNCH_OPTIONS = executablePath && {
  executablePath,
  args: ["--disable-gpu", "--disable-quic", STRICT_FREEZING],
};
