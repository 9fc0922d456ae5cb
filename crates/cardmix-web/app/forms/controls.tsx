// The controls that the forms are made of. Each ties its label, its hint and its fault to its input, for a
// screen reader as well as for the eye.

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { Prose } from "../prose.tsx";
import { keysOf } from "../question/catalogue.ts";

/** The one message that the libraries have for the form. */
export const FAULT_ID = "fault";

interface Labelled {
  label: string;
  /** For a control whose row already says what it is. A screen reader still gets the label. */
  isLabelHidden?: boolean;
  hint?: string | undefined;
  fault?: string | null;
}

interface Wiring {
  id: string;
  "aria-describedby": string | undefined;
  "aria-invalid": boolean;
}

export function Fault({ message }: { message: string | null | undefined }): VNode | null {
  return message ? (
    <p class="fault" id={FAULT_ID}>
      <Prose text={message} />
    </p>
  ) : null;
}

function Frame(props: Labelled & { control: (wiring: Wiring) => VNode }): VNode {
  const { label, isLabelHidden, hint, fault, control } = props;
  const id = useId();
  const described = [fault && FAULT_ID, hint && `${id}-hint`].filter(Boolean).join(" ");
  return (
    <div class="field">
      <label for={id} class={isLabelHidden ? "unseen" : undefined}>
        {label}
      </label>
      {control({ id, "aria-describedby": described || undefined, "aria-invalid": Boolean(fault) })}
      <Fault message={fault} />
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          <Prose text={hint} />
        </p>
      )}
    </div>
  );
}

interface TextProps extends Labelled {
  value: string;
  onType: (text: string) => void;
  /** Numbers are text too: a number box would hide from the page what it cannot read. */
  kind: "count" | "number" | "notation" | "lines";
  placeholder?: string;
}

const KEYBOARDS = { count: "numeric", number: "decimal", notation: "text", lines: "text" } as const;

export function TextField({ value, onType, kind, placeholder, ...labelled }: TextProps): VNode {
  const common = {
    value,
    placeholder,
    class: kind,
    inputMode: KEYBOARDS[kind],
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    onInput: (event: { currentTarget: { value: string } }) => onType(event.currentTarget.value),
  } as const;
  const control = (wiring: Wiring): VNode =>
    kind === "lines" ? (
      <textarea rows={6} wrap="off" {...common} {...wiring} />
    ) : (
      <input type="text" {...common} {...wiring} />
    );
  return <Frame {...labelled} control={control} />;
}

interface ChoiceProps<Key extends string> {
  value: Key;
  /** What each choice is called. */
  names: Partial<Record<Key, string>>;
  onChoose: (key: Key) => void;
}

export function SelectField<Key extends string>(props: Labelled & ChoiceProps<Key>): VNode {
  const { value, names, onChoose, ...labelled } = props;
  const control = (wiring: Wiring): VNode => (
    <select
      value={value}
      onChange={(event) => onChoose(event.currentTarget.value as Key)}
      {...wiring}
    >
      {Object.entries<string | undefined>(names).map(([key, name]) => (
        <option key={key} value={key}>
          {name}
        </option>
      ))}
    </select>
  );
  return <Frame {...labelled} control={control} />;
}

interface SegmentsProps<Key extends string> extends ChoiceProps<Key> {
  legend: string;
  names: Record<Key, string>;
  hint?: string | undefined;
}

/** A few choices side by side. They are radio buttons. */
export function Segments<Key extends string>(props: SegmentsProps<Key>): VNode {
  const { legend, value, names, onChoose, hint } = props;
  const id = useId();
  return (
    <fieldset aria-describedby={hint && id}>
      <legend>{legend}</legend>
      <div class="segments">
        {keysOf(names).map((key) => (
          <label key={key}>
            <input type="radio" name={id} checked={key === value} onChange={() => onChoose(key)} />
            <span>{names[key]}</span>
          </label>
        ))}
      </div>
      {hint && (
        <p class="hint" id={id}>
          {hint}
        </p>
      )}
    </fieldset>
  );
}

interface CheckProps {
  label: string;
  look: "box" | "chip";
  isChecked: boolean;
  onToggle: (isChecked: boolean) => void;
}

export function Check({ label, look, isChecked, onToggle }: CheckProps): VNode {
  return (
    <label class={look}>
      <input
        type="checkbox"
        checked={isChecked}
        onChange={(event) => onToggle(event.currentTarget.checked)}
      />
      <span>{label}</span>
    </label>
  );
}

interface ButtonProps {
  onPress: () => void;
  children: ComponentChildren;
}

/** A small action within a form. */
export function Action({ onPress, children }: ButtonProps): VNode {
  return (
    <button type="button" class="action" onClick={onPress}>
      {children}
    </button>
  );
}

/** Removes one item of a list. */
export function Remove({ what, onPress }: { what: string; onPress: () => void }): VNode {
  return (
    <button type="button" class="remove" aria-label={`Remove ${what}`} onClick={onPress}>
      ×
    </button>
  );
}

interface MoreProps {
  summary: string;
  /** It opens when something within is set or at fault, and closes only by hand. */
  isNeeded: boolean;
  children: ComponentChildren;
}

/** Fields that most people can leave alone. */
export function More({ summary, isNeeded, children }: MoreProps): VNode {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (isNeeded && details.current) {
      details.current.open = true;
    }
  }, [isNeeded]);
  return (
    <details ref={details}>
      <summary>{summary}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
