import { checkNumbers, type Json } from "@stepwell/sdk/values";
import { messageOf } from "@stepwell/sdk/wire";
import { type ComponentProps, type ReactNode, type SyntheticEvent, useId } from "react";

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface ControlProps {
  id: string;
  className: string;
  "aria-describedby": string | undefined;
}

function Field({ label, hint, control }: Labelled & { control(props: ControlProps): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, className: "input", "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}

export function TextField({ label, hint, ...rest }: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <Field
      label={label}
      hint={hint}
      control={(own) => <input autoComplete="off" spellCheck={false} {...own} {...rest} />}
    />
  );
}

export function AreaField({ label, hint, ...rest }: Labelled & ComponentProps<"textarea">): ReactNode {
  const rows = Math.min(16, Math.max(4, String(rest.defaultValue ?? "").split("\n").length + 1));
  return (
    <Field
      label={label}
      hint={hint}
      control={(own) => <textarea rows={rows} spellCheck={false} {...own} {...rest} />}
    />
  );
}

export function SelectField({ label, hint, ...rest }: Labelled & ComponentProps<"select">): ReactNode {
  return <Field label={label} hint={hint} control={(own) => <select {...own} {...rest} />} />;
}

export function CheckField({ label, ...rest }: { label: string } & ComponentProps<"input">): ReactNode {
  return (
    <label className="row">
      <input type="checkbox" {...rest} />
      {label}
    </label>
  );
}

export function SearchBox({ label, ...rest }: { label: string } & ComponentProps<"input">): ReactNode {
  return <input className="input" type="search" aria-label={label} placeholder={label} {...rest} />;
}

interface SegmentsProps<T extends string> {
  label: string;
  options: readonly T[];
  value: T | undefined;
  onChange(value: T): void;
}

export function Segments<T extends string>({ label, options, value, onChange }: SegmentsProps<T>): ReactNode {
  return (
    <fieldset className="segments" aria-label={label}>
      {options.map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {option}
        </button>
      ))}
    </fieldset>
  );
}

/** A form's values by field name. `text` is trimmed. */
export interface FormValues {
  text(name: string): string;
  /** Exactly as typed. */
  raw(name: string): string;
  checked(name: string): boolean;
}

/** An `onSubmit` handler that gives the form's values to `submit`, in place of the browser's own submission. */
export function withValues(submit: (values: FormValues) => void): (event: SyntheticEvent<HTMLFormElement>) => void {
  return (event) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const raw = (name: string): string => String(form.get(name) ?? "");
    submit({ raw, text: (name) => raw(name).trim(), checked: (name) => form.has(name) });
  };
}

/** Reads a JSON field. Left empty, it is no value at all. */
export function parseJsonField(what: string, text: string): Json | undefined {
  let json: Json | undefined;
  try {
    json = text.trim() === "" ? undefined : JSON.parse(text.trim());
  } catch (error) {
    throw new Error(`The ${what} is not JSON. ${messageOf(error)}`);
  }
  checkNumbers(text, `The ${what}`);
  return json;
}

/** Reads a list that is separated by commas or lines. */
export function parseListField(text: string): string[] {
  return text
    .split(/[,\n]/)
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** Reads `name=value` pairs. */
export function parsePairsField(text: string): Array<[string, string]> {
  return parseListField(text).map((pair) => {
    const cut = pair.indexOf("=");
    if (cut < 1) throw new Error(`Write “${pair}” as name=value.`);
    return [pair.slice(0, cut).trim(), pair.slice(cut + 1).trim()];
  });
}
