import type { AxisLabel, ProfilePicture } from '../../engine/web/inspect.ts';
import { AXES, lerp } from '../../engine/web/model.ts';
import { displayUnit } from '../units/display.ts';

/** A profile's samples in the units on its axes, with every digit. */
export async function csvOf({ along, panels, from, to }: ProfilePicture): Promise<string> {
  const { default: papa } = await import('papaparse');
  const last = along.values.length - 1;
  const coordinates = from.map((start, axis) => ({
    label: AXES[axis],
    units: along.units,
    values: along.values.map((_, i) => lerp(start, to[axis], i / last)),
  }));
  const columns: (AxisLabel & { values: Float64Array })[] = [
    along,
    ...coordinates.filter(({ label }) => label !== along.label),
    ...panels.flatMap(({ curves }) => curves),
  ];
  const units = columns.map((column) => displayUnit(column.units));
  const fields = columns.map(({ label }, i) => (units[i].label ? `${label} (${units[i].label})` : label));
  const data = Array.from(along.values, (_, row) => columns.map(({ values }, i) => units[i].fromScaled(values[row])));
  return `${papa.unparse({ fields, data }, { newline: '\n', escapeFormulae: true })}\n`;
}
