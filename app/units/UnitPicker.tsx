import type { ReactNode } from 'react';
import { chosenUnit, describeDimension, SCALED, unitsFor, type Dimension } from '../../engine/web/model.ts';
import { chooseUnit, useUnitChoices } from './display.ts';
import './units.css';

/** Shows a dimension's unit, and changes it everywhere. It is nothing for a bare or a pure number. */
export function UnitPicker({ dimension }: { dimension: Dimension | undefined }): ReactNode {
  const choices = useUnitChoices();
  const units = dimension ? unitsFor(dimension) : [];
  if (!dimension || units.length === 0) return null;
  return (
    <select
      className="unit-picker"
      aria-label={`Unit for ${describeDimension(dimension)}`}
      value={chosenUnit(dimension, choices)}
      onChange={(event) => chooseUnit(dimension, event.target.value)}
    >
      {[...units, SCALED].map((unit) => (
        <option key={unit}>{unit}</option>
      ))}
    </select>
  );
}
