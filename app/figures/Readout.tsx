import type { ReactNode } from 'react';
import type { Reading } from '../../engine/web/inspect.ts';
import { clampTo, type Box } from '../../engine/web/model.ts';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { formatValue } from '../ui/format.ts';
import { useDisplayUnit } from '../units/display.ts';
import type { Pixel } from './pixels.ts';

export function ReadingRow({ reading }: { reading: Reading }): ReactNode {
  const { label, values, ...kind } = reading;
  const { isIdentity } = useDisplayUnit(kind.type === 'bool' ? undefined : kind.units);
  return (
    <span>
      {label && `${label} = `}
      <b>{values ? <ValueWithUnit {...kind} values={values} /> : 'fails'}</b>
      {values && !isIdentity && <span className="muted numeric"> (scaled {formatValue(values)})</span>}
    </span>
  );
}

/** What is under the pointer, beside it and on the side with more room. */
export function Readout({ at: [x, y], plot, children }: { at: Pixel; plot: Box; children: ReactNode }): ReactNode {
  const translate = `${-100 * clampTo(x / plot.width, 0, 1)}% ${y > 56 ? 'calc(-100% - 14px)' : '20px'}`;
  return (
    <output
      className="tooltip figure-readout"
      aria-label="Value under the pointer"
      style={{ left: x, top: y, translate }}
    >
      {children}
    </output>
  );
}
