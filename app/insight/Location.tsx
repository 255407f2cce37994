import type { ReactNode } from 'react';
import { useDocument } from '../store/document.ts';
import { lengthUnitsOf } from './handle.ts';
import { ValueWithUnit } from './ValueWithUnit.tsx';

/** A point of the domain, in the units of the figures' axes. */
export function Location({ point }: { point: readonly number[] }): ReactNode {
  return <ValueWithUnit values={point} units={useDocument(({ model }) => lengthUnitsOf(model))} />;
}
