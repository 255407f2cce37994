import { useState, type ReactNode } from 'react';
import { BACKGROUNDS, LIMITS, MOVIE_WIDTHS, RESOLUTIONS, useFormat, type Format } from './format.ts';

interface AmountProps {
  label: string;
  value: number | undefined;
  limits: readonly [number, number];
  isWhole?: boolean;
  /** It may be left empty, and then says this. */
  placeholder?: string;
  onChange(value: number): void;
  onClear?(): void;
}

/** A number within limits. While something else is typed in it, the last good one holds. */
export function Amount({
  label,
  value,
  limits: [least, most],
  isWhole,
  placeholder,
  onChange,
  onClear,
}: AmountProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const isSound = (text: string): boolean =>
    text.trim() === ''
      ? onClear !== undefined
      : +text >= least && +text <= most && (!isWhole || Number.isInteger(+text));
  const isWrong = typed !== undefined && !isSound(typed);
  return (
    <label>
      {label}
      <input
        className="field numeric"
        inputMode="decimal"
        value={typed ?? value ?? ''}
        placeholder={placeholder}
        aria-invalid={isWrong}
        onChange={({ target: { value: text } }) => {
          setTyped(text);
          if (isSound(text) && text.trim() === '') onClear?.();
          else if (isSound(text)) onChange(+text);
        }}
        onBlur={() => setTyped(undefined)}
      />
      {isWrong && (
        <small role="alert">{`It must be a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`}</small>
      )}
    </label>
  );
}

function Choice<Key extends keyof Format>({
  label,
  name,
  options,
}: {
  label: string;
  name: Key;
  options: readonly Format[Key][];
}): ReactNode {
  const value = useFormat((format) => format[name]);
  return (
    <label>
      {label}
      <select
        className="field"
        value={String(value)}
        onChange={({ target }) => useFormat.setState({ [name]: options[target.selectedIndex] })}
      >
        {options.map((option) => (
          <option key={String(option)}>{String(option)}</option>
        ))}
      </select>
    </label>
  );
}

function FormatAmount({ label, name }: { label: string; name: keyof typeof LIMITS & keyof Format }): ReactNode {
  const value = useFormat((format) => format[name]);
  return (
    <Amount {...{ label, value }} limits={LIMITS[name]} onChange={(number) => useFormat.setState({ [name]: number })} />
  );
}

export function Flag({ label, name }: { label: string; name: keyof Format & `shows${string}` }): ReactNode {
  const isOn = useFormat((format) => format[name]);
  return (
    <label className="paper-flag">
      <input type="checkbox" checked={isOn} onChange={() => useFormat.setState({ [name]: !isOn })} />
      {label}
    </label>
  );
}

/** The choices that are remembered. `children` stand after the width. */
export function FormatFields({ isMovie, children }: { isMovie: boolean; children: ReactNode }): ReactNode {
  return (
    <>
      {isMovie ? (
        <Choice label="Width (pixels)" name="movieWidth" options={MOVIE_WIDTHS} />
      ) : (
        <FormatAmount label="Width (mm)" name="width" />
      )}
      {children}
      <FormatAmount label="Font size (pt)" name="fontSize" />
      {isMovie ? (
        <FormatAmount label="Frames a second" name="frameRate" />
      ) : (
        <Choice label="Dots an inch" name="resolution" options={RESOLUTIONS} />
      )}
      <Choice label="Background" name="background" options={BACKGROUNDS} />
    </>
  );
}
