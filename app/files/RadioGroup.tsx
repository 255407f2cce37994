import type { ReactNode } from 'react';

interface RadioGroupProps<Key extends string> {
  legend: string;
  choices: Record<Key, { label: string; help: string }>;
  value: Key;
  onChange(value: Key): void;
}

/** Radio buttons, each with a few words of help. */
export function RadioGroup<Key extends string>({ legend, choices, value, onChange }: RadioGroupProps<Key>): ReactNode {
  return (
    <fieldset className="file-choices">
      <legend>{legend}</legend>
      {(Object.keys(choices) as Key[]).map((key) => (
        <label key={key}>
          <input type="radio" name={legend} checked={key === value} onChange={() => onChange(key)} />
          <span>{choices[key].label}</span>
          <span className="muted">{choices[key].help}</span>
        </label>
      ))}
    </fieldset>
  );
}
