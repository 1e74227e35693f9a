// The pages under docs/, as part of the playground, so that they are of the same version and need no network.
import { type MouseEvent, useEffect, useRef, useState } from "react";
import { Modal } from "./controls/modal";

const PAGES = import.meta.glob<string>("../../../../docs/*.md", { query: "?raw", import: "default" });
const sourceOf = (name: string) => PAGES[`../../../../docs/${name}`] as (() => Promise<string>) | undefined;

const anchorOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

/** The page as HTML. It is the project's own text, and never a user's. A link out of docs/ becomes plain text. */
async function render(name: string): Promise<DocumentFragment> {
  const [{ marked }, source] = await Promise.all([import("marked"), sourceOf(name)!()]);
  const template = Object.assign(document.createElement("template"), { innerHTML: await marked(source) });
  for (const image of template.content.querySelectorAll("img")) image.remove();
  for (const link of template.content.querySelectorAll("a")) {
    const [file] = link.getAttribute("href")!.split("#");
    if (/^https?:/.test(file)) link.target = "_blank";
    else if (file !== "" && !sourceOf(file)) link.replaceWith(...link.childNodes);
  }
  return template.content;
}

/** `page` is a file of docs/, such as `tutorial.md`. */
export function Manual({ page, onClose }: { page: string; onClose(): void }) {
  const article = useRef<HTMLElement>(null);
  const [trail, setTrail] = useState([page]);
  const [name, anchor] = trail.at(-1)!.split("#");

  useEffect(() => {
    let wanted = true;
    const show = (...nodes: (Node | string)[]): void => {
      if (!wanted) return;
      article.current!.replaceChildren(...nodes);
      const headings = [...article.current!.querySelectorAll("h1, h2, h3")];
      (headings.find(({ textContent }) => anchorOf(textContent) === anchor) ?? headings[0])?.scrollIntoView();
    };
    render(name).then(show, () => show("This page could not be fetched. Is the playground's server still running?"));
    return () => void (wanted = false);
  }, [name, anchor]);

  function follow(event: MouseEvent): void {
    const link = (event.target as Element).closest("a");
    if (!link || link.target) return;
    event.preventDefault();
    const href = link.getAttribute("href")!;
    setTrail([...trail, href.startsWith("#") ? name + href : href]);
  }

  return (
    <Modal title="The manual" className="manual" onClose={onClose}>
      {trail.length > 1 && (
        <button className="back" onClick={() => setTrail(trail.slice(0, -1))}>
          Back
        </button>
      )}
      <article ref={article} className="scroll" tabIndex={0} onClick={follow} />
    </Modal>
  );
}
