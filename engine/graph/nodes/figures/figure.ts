import { ModelError } from '../../../base/model/problem.ts';
import { inRow } from '../../../base/model/types.ts';
import { scalar, type AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import { defineNode } from '../../declaration/definition.ts';
import { siteOf } from '../../declaration/values.ts';
import { history } from './history.ts';
import { layerNodes } from './layers.ts';
import { audited, FIGURE_OUTPUT, LABEL, labelOf, RANGE, rangeOf, surfaceOf, TITLES, titlesOf } from './settings.ts';

function endOfLine(context: AnyContext, socket: string, dimension: number): number[] | undefined {
  if (!context.has(socket)) return undefined;
  const point = context.numbers(socket);
  if (point.length === dimension && point.every(Number.isFinite)) return point;
  throw new ModelError(`"${socket}" needs ${dimension} finite numbers, one for each axis of the mesh`, { socket });
}

const profile = defineNode({
  type: 'profile',
  title: 'Profile',
  family: 'Figure',
  help: 'Plots functions along a line, whose ends can be dragged on any 2D figure of the same mesh.',
  keywords: ['plot', 'line', 'graph', 'geotherm', 'strength envelope', 'depth', 'transect', 'curve'],
  handles: { kind: 'line' },
  inputs: [
    { name: 'mesh', kind: 'mesh', afterRows: true },
    { name: 'from', optional: true, afterRows: true, help: 'Left empty, it is the middle of the top.' },
    { name: 'to', optional: true, afterRows: true, help: 'Left empty, it is the middle of the bottom.' },
  ],
  rowInputs: [{ name: 'value' }],
  initialRows: 1,
  outputs: FIGURE_OUTPUT,
  settings: {
    direction: {
      kind: 'choice',
      label: 'The line runs',
      options: ['automatic', 'downwards', 'across'],
      default: 'automatic',
      help: 'Automatic puts depth downwards when the line is steep.',
    },
    ...RANGE,
    labels: { kind: 'texts', label: 'Labels', default: [] as string[], help: 'One for each function, in order.' },
    samples: { kind: 'number', label: 'Samples', default: 501, min: 2, max: 20_000 },
    ...TITLES,
  },
  lower(context) {
    const { settings, rows } = context;
    if (rows.length === 0) throw new ModelError('it has no function to plot: add a row');
    const mesh = context.get('mesh', 'mesh');
    const { dimension } = mesh;
    const [from, to] = ['from', 'to'].map((socket) => endOfLine(context, socket, dimension));
    if (from && to && from.every((start, axis) => start === to[axis]))
      throw new ModelError('"from" and "to" are the same point', { socket: 'to' });
    const series = rows.map((row, i) => ({
      fn: scalar(context, inRow('value', row), { dimension }),
      label: labelOf(context, inRow('value', row), settings.labels[i]) || `value ${i + 1}`,
    }));
    const steps = from && to && from.map((start, axis) => Math.abs(to[axis] - start));
    const up = upAxis(context, dimension);
    const isSteep = !steps || steps[up] > Math.hypot(...steps.toSpliced(up, 1));
    return audited(context, {
      kind: 'figure',
      form: 'profile',
      node: context.name,
      ...titlesOf(settings),
      mesh,
      series,
      from,
      to,
      up,
      surface: surfaceOf(context, mesh),
      samples: Math.round(settings.samples),
      downwards: settings.direction === 'automatic' ? isSteep : settings.direction === 'downwards',
      range: rangeOf(context, settings),
    });
  },
});

const histogram = defineNode({
  type: 'histogram',
  title: 'Histogram',
  family: 'Figure',
  help: "Counts how a scalar's values are spread over a mesh's nodes, an index set or a swarm's particles.",
  keywords: ['plot', 'distribution', 'bins', 'frequency'],
  inputs: [{ name: 'value' }, { name: 'on', kind: 'place' }],
  outputs: FIGURE_OUTPUT,
  settings: {
    bins: { kind: 'number', label: 'Bins', default: 40, min: 1, max: 1000 },
    ...RANGE,
    logCounts: { kind: 'flag', label: 'Log counts', default: false },
    ...LABEL,
    ...TITLES,
  },
  lower(context) {
    const { settings } = context;
    const place = context.get('on', 'place');
    return audited(context, {
      kind: 'figure',
      form: 'histogram',
      node: context.name,
      ...titlesOf(settings),
      place,
      fn: scalar(context, 'value', siteOf(place)),
      label: labelOf(context, 'value', settings.label),
      bins: Math.round(settings.bins),
      range: rangeOf(context, settings),
      logCounts: settings.logCounts,
    });
  },
});

export const figureNodes = [...layerNodes, profile, histogram, history];
