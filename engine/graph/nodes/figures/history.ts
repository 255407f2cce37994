import { ModelError } from '../../../base/model/problem.ts';
import { inRow, isWire } from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { hash } from '../../../base/util/hash.ts';
import { scalar, type AnyContext } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { NOWHERE } from '../../declaration/values.ts';
import { groupsUsedBy } from '../group.ts';
import { audited, FIGURE_OUTPUT, labelOf, RANGE, rangeOf, TITLES, titlesOf } from './settings.ts';

/** Tells a socket's function from others in every state, by the nodes that make it. */
function keyOf(context: AnyContext, socket: string): string {
  const { model } = context;
  const input = context.origin(socket)?.input;
  const source = input === undefined ? context.name : isWire(input) && input.from;
  const nodes = upstreamOf(
    model.nodes,
    model.nodes.filter(({ name }) => name === source),
  );
  const made = [input ?? [context.identity, socket], nodes, groupsUsedBy(nodes, model), model.scaling];
  const isPlacing = (name: string, value: unknown): boolean => name === 'position' && 'x' in Object(value);
  return hash(JSON.stringify(made, (name, value: unknown) => (isPlacing(name, value) ? undefined : value)));
}

export const history = defineNode({
  type: 'history',
  title: 'History',
  family: 'Figure',
  help: 'Plots numbers against time as the model runs. Each is a function that needs no point, such as an integral, an extreme or a value at a point.',
  keywords: ['plot', 'time series', 'evolution', 'Vrms', 'Nusselt', 'log', 'monitor', 'curve'],
  rowInputs: [{ name: 'value' }],
  initialRows: 1,
  outputs: FIGURE_OUTPUT,
  settings: {
    ...RANGE,
    labels: { kind: 'texts', label: 'Labels', default: [] as string[], help: 'One for each number, in order.' },
    ...TITLES,
  },
  lower(context) {
    const { settings, rows } = context;
    if (rows.length === 0) throw new ModelError('it has no number to plot: add a row');
    const series = rows.map((row, i) => {
      const socket = inRow('value', row);
      const label = labelOf(context, socket, settings.labels[i]) || `value ${i + 1}`;
      return { fn: scalar(context, socket, NOWHERE), label, key: keyOf(context, socket) };
    });
    return audited(context, {
      kind: 'figure',
      form: 'history',
      node: context.name,
      ...titlesOf(settings),
      series,
      timeUnits: context.coordinateUnits() && parseUnit('s').dimension,
      range: rangeOf(context, settings),
    });
  },
});
