// The choosers of an ink and of a fill pattern.

import type { Ink, Pattern } from "inkwire";
import type { ComponentChildren } from "preact";
import { mode } from "../../state/settings.ts";
import { facts } from "../model/core.ts";

interface Props<Value> {
  value: Value | undefined;
  onChange: (value: Value) => void;
}

interface Swatch<Value> {
  value: Value;
  name: string;
  picture: ComponentChildren;
}

const capitalised = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);

function Swatches<Value>({
  label,
  swatches,
  value,
  onChange,
}: Props<Value> & { label: string; swatches: Swatch<Value>[] }) {
  return (
    <div class="field">
      <span class="field-label">{label}</span>
      <fieldset class="editor-swatches" aria-label={label}>
        {swatches.map((swatch) => (
          <button
            key={swatch.name}
            type="button"
            title={capitalised(swatch.name)}
            aria-label={capitalised(swatch.name)}
            aria-pressed={swatch.value === value}
            onClick={() => onChange(swatch.value)}
          >
            <svg viewBox="0 0 16 16" aria-hidden="true">
              {swatch.picture}
            </svg>
          </button>
        ))}
      </fieldset>
    </div>
  );
}

export function InkField(props: Props<Ink>) {
  const swatches = mode.value.inks.map(({ ink, name, colour }) => ({
    value: ink,
    name,
    picture: <rect width="16" height="16" fill={colour} />,
  }));
  const shown = mode.value.inks.find(({ shows }) => props.value && shows.includes(props.value));
  return <Swatches label="Ink" swatches={swatches} {...props} value={shown?.ink} />;
}

export function PatternField({ mayBeEmpty, ...props }: Props<Pattern> & { mayBeEmpty: boolean }) {
  const swatches = facts.patterns
    .filter(([pattern]) => mayBeEmpty || pattern !== "none")
    .map(([pattern, path]) => ({
      value: pattern,
      name: pattern === "none" ? "no fill" : `${pattern} fill`,
      picture: pattern === "none" ? <path class="editor-no-fill" d="M0 16 16 0" /> : <path d={path} />,
    }));
  return <Swatches label="Fill" swatches={swatches} {...props} />;
}
