import { type ComponentProps, type ReactNode, useId } from "react";
import type { Fault } from "../../engine/protocol";
import { slotColours, SLOTS } from "./slot-colours";

interface Props extends Omit<ComponentProps<"textarea">, "value" | "onChange"> {
  value: string;
  onChange(value: string): void;
  fault?: Fault;
  /** Whether it keeps line breaks. Shift+Enter then makes one. */
  multiline?: boolean;
}

/** A box for a term or a query. It colours slots, and marks a fault where it is. Enter submits its form. */
export function CodeInput({ value, onChange, fault, multiline, ...rest }: Props) {
  const id = useId();
  return (
    <div className="code-input">
      <div className="layers">
        <div aria-hidden>{marked(value, fault?.offset)}</div>
        <textarea
          {...rest}
          rows={1}
          value={value}
          spellCheck={false}
          autoCapitalize="off"
          aria-invalid={fault !== undefined}
          aria-describedby={fault && id}
          onChange={({ target }) => onChange(multiline ? target.value : target.value.replace(/\r?\n/g, " "))}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || event.nativeEvent.isComposing || (multiline && event.shiftKey)) return;
            event.preventDefault();
            if (!event.repeat) event.currentTarget.form?.requestSubmit();
          }}
        />
      </div>
      {fault && (
        <p id={id} className="fault" role="alert">
          {fault.reason} {fault.hint && <span>Hint: {fault.hint}</span>}
        </p>
      )}
    </div>
  );
}

/** The text as it shows through the transparent box above it. The space at its end can carry a mark. */
function marked(value: string, faultAt: number | undefined): ReactNode[] {
  const text = `${value} `;
  const colourOf = slotColours(text);
  const classes = new Array<string>(text.length).fill("");
  for (const { 0: token, 1: slot, index } of text.matchAll(SLOTS)) {
    if (slot) classes.fill(colourOf(slot), index, index + token.length);
  }
  if (faultAt !== undefined) {
    const length = /^(?:\??[\p{L}\p{N}_]+|.)/u.exec(text.slice(faultAt))?.[0].length ?? 0;
    classes.fill("wrong", faultAt, faultAt + length);
  }
  const starts = [...classes.keys()].filter((i) => classes[i] !== classes[i - 1]);
  return starts.map((start, i) => (
    <span key={start} className={classes[start]}>
      {text.slice(start, starts[i + 1])}
    </span>
  ));
}
