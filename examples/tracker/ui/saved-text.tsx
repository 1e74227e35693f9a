import { type ChangeEvent, useState } from "react";

interface Props {
  readonly name: string;
  readonly value: string;
  readonly multiline?: boolean;
  /** Tells whether the text was saved. */
  save(text: string): Promise<boolean>;
}

/** A box that shows a stored text, and saves what is typed when it loses the focus. Until then, no other tab's edit disturbs it. */
export function SavedText({ name, value, multiline, save }: Props) {
  const [typed, setTyped] = useState<string>();
  const props = {
    "aria-label": name,
    placeholder: name,
    value: typed ?? value,
    onChange: (event: ChangeEvent<{ value: string }>) => setTyped(event.target.value),
    async onBlur() {
      if (typed !== undefined && (await save(typed))) setTyped((now) => (now === typed ? undefined : now));
    },
  };
  if (multiline) return <textarea rows={4} {...props} />;
  return <input {...props} onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()} />;
}
