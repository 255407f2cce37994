import type { ReactNode } from 'react';
import type { Reading } from '../../engine/web/inspect.ts';
import { formatValue } from '../ui/format.ts';
import { useDisplayUnit } from '../units/display.ts';

type ValueWithUnitProps = Partial<Pick<Reading, 'type' | 'units' | 'category'>> & {
  values: readonly number[];
  digits?: number;
};

/** A value in the user's units. Its tooltip has every digit, and the scaled value too. */
export function ValueWithUnit({ values, type, units, category, digits }: ValueWithUnitProps): ReactNode {
  const { label, fromScaled, isIdentity } = useDisplayUnit(type === 'bool' ? undefined : units);
  const words = (count?: number): string => `${formatValue(values.map(fromScaled), type, count)} ${label}`.trim();
  return (
    <span
      className={values.every(Number.isFinite) ? 'numeric' : 'numeric is-bad'}
      aria-description={words(15) + (isIdentity ? '' : `\nScaled: ${formatValue(values, type, 15)}`)}
    >
      {words(digits)}
      {category && ` · ${category}`}
    </span>
  );
}
