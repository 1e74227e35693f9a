import { type ReactNode, useEffect, useRef } from "react";

interface Props {
  title: string;
  className?: string;
  onClose(): void;
  children: ReactNode;
}

/** A dialog above the page. Escape closes it. */
export function Modal({ title, className, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} className={className} aria-label={title} onClose={onClose}>
      <header>
        <h2>{title}</h2>
        <button type="button" onClick={onClose}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}
