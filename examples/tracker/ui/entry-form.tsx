import { type SyntheticEvent, useState } from "react";

interface Props {
  readonly name: string;
  /** A regular expression that the text must match. */
  readonly pattern?: string;
  /** Tells whether the text was taken. */
  onEnter(text: string): Promise<boolean>;
}

/** A box for one line. It empties at once, so that typing can go on, and gets its text back if that is refused. */
export function EntryForm({ name, pattern, onEnter }: Props) {
  const [text, setText] = useState("");

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    setText("");
    if (text.trim() && !(await onEnter(text.trim()))) setText((typed) => typed || text);
  }

  return (
    <form onSubmit={submit}>
      <input
        aria-label={name}
        placeholder={name}
        pattern={pattern}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <button disabled={!text.trim()}>Add</button>
    </form>
  );
}
