import { useState, type ReactNode } from 'react';
import {
  BASE_QUANTITIES,
  chosenUnit,
  parseUnit,
  QUANTITIES,
  SCALED,
  siUnit,
  type Literal,
  type Model,
  type NamedQuantity,
} from '../../engine/web/model.ts';
import { edit, useDocument } from '../store/document.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { NumberField } from '../ui/fields/NumberField.tsx';
import { formatNumber } from '../ui/format.ts';
import { useUnitChoices } from './display.ts';
import {
  isBase,
  mantleScaling,
  SCALE_UNITS,
  scaleIn,
  scaleRefusal,
  scaleText,
  withReference,
  type ScaleName,
} from './scales.ts';
import { UnitPicker } from './UnitPicker.tsx';

const WAYS: Record<string, readonly ScaleName[]> = {
  'From a velocity and a viscosity': ['length', 'velocity', 'viscosity', 'temperature'],
  'Base scales': BASE_QUANTITIES,
};

const LISTED = [
  'length',
  'time',
  'temperature',
  'velocity',
  'strain rate',
  'stress',
  'viscosity',
  'density',
  'diffusivity',
  'heat flow',
];

const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);

const useScaling = (): Model['scaling'] => useDocument(({ model }) => model.scaling);

function setScaling(scaling: Model['scaling']): void {
  edit((model) => {
    model.scaling = scaling;
  });
}

function ScaleField({ name, isReference }: { name: ScaleName; isReference: boolean }): ReactNode {
  const scaling = useScaling();
  const change = (value: Literal): void =>
    setScaling(isReference ? withReference(scaling, name, value) : { ...scaling, [name]: value });
  const clear = (): void => setScaling(Object.fromEntries(Object.entries(scaling).filter(([other]) => other !== name)));
  return (
    <div className="scale-field">
      <span aria-hidden>{capitalised(name)}</span>
      <NumberField
        label={`${capitalised(name)} scale`}
        value={scaleText(name, scaling)}
        placeholder={`1 ${siUnit(parseUnit(SCALE_UNITS[name]).dimension)}`}
        refusal={(value) => scaleRefusal(name, value)}
        onChange={change}
        onClear={isBase(name) ? clear : undefined}
      />
    </div>
  );
}

function DerivedScale({ name, dimension, units }: NamedQuantity): ReactNode {
  const scale = scaleIn(dimension, useScaling());
  const chosen = chosenUnit(dimension, useUnitChoices());
  // A scale is a size, and °C cannot state one.
  const unit = [chosen, ...units].find((each) => each !== SCALED && parseUnit(each).offset === 0) as string;
  return (
    <tr>
      <th scope="row">{capitalised(name)}</th>
      <td className="numeric">
        {scale === undefined ? '–' : `${formatNumber(scale / parseUnit(unit).factor, 4)} ${unit}`}
      </td>
      <td>
        <UnitPicker dimension={dimension} />
      </td>
    </tr>
  );
}

export function ScalingDialog(): ReactNode {
  const [way, setWay] = useState(Object.keys(WAYS)[0]);
  const isScaled = Object.keys(useScaling()).length > 0;
  const names = WAYS[way];
  const actions = (
    <>
      <Button onClick={() => setScaling(isScaled ? {} : mantleScaling())}>
        {isScaled ? 'Remove the scaling' : 'Use mantle scales'}
      </Button>
      <Button look="primary" onClick={closeDialog}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog title="Scaling and units" width={700} actions={actions}>
      <div className="scaling">
        <section>
          <h3>What counts as 1</h3>
          <select
            className="field"
            aria-label="How to give the scales"
            value={way}
            onChange={(event) => setWay(event.target.value)}
          >
            {Object.keys(WAYS).map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
          {names.map((name) => (
            <ScaleField key={name} name={name} isReference={names.includes('velocity') && name !== 'temperature'} />
          ))}
          <p className="muted">
            A number with a unit is divided by its scale before the engine or Underworld computes with it. A number with
            no unit counts as scaled already.
          </p>
        </section>
        <table>
          <thead>
            <tr>
              <th scope="col">Quantity</th>
              <th scope="col">A scaled 1 is</th>
              <th scope="col">Shown in</th>
            </tr>
          </thead>
          <tbody>
            {LISTED.flatMap((listed) => QUANTITIES.filter(({ name }) => name === listed)).map((quantity) => (
              <DerivedScale key={quantity.name} {...quantity} />
            ))}
          </tbody>
        </table>
      </div>
    </Dialog>
  );
}
