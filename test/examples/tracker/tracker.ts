import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";

/** Waits until `read` gives `expected`. */
export async function eventually(read, expected) {
  const end = Date.now() + 15_000;
  while (Date.now() < end && JSON.stringify(await read()) !== JSON.stringify(expected)) await sleep(10);
  expect(await read()).toEqual(expected);
}

/** The app in one tab, as a person uses it. */
export class Tracker {
  constructor(readonly page: Page) {
    page.on("dialog", (dialog) => dialog.accept());
  }

  box = (name) => this.page.getByLabel(name, { exact: true });
  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  click = (name) => this.button(name).click();
  open = (number) => this.page.locator("main").getByText(`#${number}`, { exact: true }).click();

  async enter(name, text) {
    await this.box(name).fill(text);
    await this.box(name).press("Enter");
  }

  async add(...titles) {
    for (const title of titles) {
      await this.enter("New issue", title);
      await this.page.locator("main [aria-current=true]", { hasText: title }).waitFor();
    }
  }

  /** Waits until no edit is pending, which is when the page would let itself be closed without asking. */
  saved = () =>
    eventually(() => this.page.evaluate("dispatchEvent(new Event('beforeunload', { cancelable: true }))"), true);

  texts = async (selector) =>
    (await this.page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
  shows = (selector, expected) => eventually(() => this.texts(selector), expected);
  holds = (name, expected) => eventually(() => this.box(name).inputValue(), expected);
  lists = (...expected) => this.shows("main li", expected);
  counts = (...expected) => this.shows("nav section button", expected);
  alerts = (...expected) =>
    this.shows(
      "[role=alert]",
      expected.map((text) => `${text} Dismiss`),
    );
}
