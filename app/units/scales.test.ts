import { expect, test } from 'vitest';
import { mantleScaling, scaleRefusal, scaleText, withReference } from './scales.ts';

test('time and mass follow from a length, a velocity and a viscosity', () => {
  expect(mantleScaling()).toEqual({ length: '100 km', time: '10 Myr', mass: '3.15576e40 kg', temperature: '1300 K' });
});

test('changing one of the three keeps the other two', () => {
  const scaling = withReference(withReference(mantleScaling(), 'velocity', '3 cm/yr'), 'length', '660 km');
  const shown = (['length', 'velocity', 'viscosity', 'time'] as const).map((name) => scaleText(name, scaling));
  expect(shown).toEqual(['660 km', '3 cm/yr', '1e21 Pa s', '22 Myr']);
});

test('a scale of the wrong dimension is refused', () => {
  expect(scaleRefusal('viscosity', '1e21 Pa')).toBe('it should be a viscosity, but it is a stress');
});
