import { useMemo } from 'react';
import {
  choiceKey,
  chosenUnit,
  parseUnit,
  SCALED,
  scaleOf,
  scalerFor,
  tryOrUndefined,
  type Dimension,
  type Model,
  type UnitChoices,
} from '../../engine/web/model.ts';
import { currentModel, edit, useDocument } from '../store/document.ts';

/** How to show the engine's numbers of one dimension. */
export interface DisplayUnit {
  /** Such as `cm/yr`, which can be typed after a number. Empty for a bare or a scaled number. */
  label: string;
  /** Whether what is shown is the engine's own number. */
  isIdentity: boolean;
  fromScaled(value: number): number;
  toScaled(value: number): number;
}

const IDENTITY: DisplayUnit = { label: '', isIdentity: true, fromScaled: (value) => value, toScaled: (value) => value };

const NO_CHOICES: UnitChoices = {};

export const unitChoices = (model = currentModel()): UnitChoices => model.units ?? NO_CHOICES;

export const useUnitChoices = (): UnitChoices => useDocument(({ model }) => unitChoices(model));

/** The choice is a part of the model, so whoever opens it reads the same numbers. */
export function chooseUnit(dimension: Dimension, unit: string): void {
  edit((draft) => ((draft.units ??= {})[choiceKey(dimension)] = unit));
}

function conversion(dimension: Dimension | undefined, label: string, scaling: Model['scaling']): DisplayUnit {
  // A faulty scaling is reported on the nodes that it stops.
  const scale = label === SCALED ? undefined : tryOrUndefined(() => scaleOf(dimension, scaling));
  if (scale === undefined) return IDENTITY;
  const { factor, offset } = parseUnit(label);
  return {
    label,
    isIdentity: scale === factor && offset === 0,
    fromScaled: (value) => (value * scale - offset) / factor,
    toScaled: scalerFor(label, { scaling }),
  };
}

/** For the current model and choices. A bare number is shown as it is, with no label. */
export const displayUnit = (dimension: Dimension | undefined): DisplayUnit =>
  conversion(dimension, dimension ? chosenUnit(dimension, unitChoices()) : SCALED, currentModel().scaling);

/** Likewise, kept up to date. The result keeps its identity until the conversion changes. */
export function useDisplayUnit(dimension: Dimension | undefined): DisplayUnit {
  const scaling = useDocument(({ model }) => model.scaling);
  const label = useDocument(({ model }) => (dimension ? chosenUnit(dimension, unitChoices(model)) : SCALED));
  const powers = dimension?.join();
  return useMemo(() => conversion(powers?.split(',').map(Number), label, scaling), [powers, label, scaling]);
}
