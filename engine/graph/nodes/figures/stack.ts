import { ModelError } from '../../../base/model/problem.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { upAxis, type Context } from '../../declaration/context.ts';
import { defineNode, type NodeDefinition, type Socket } from '../../declaration/definition.ts';
import type { Figure, Layer } from '../../declaration/figure.ts';
import { settingsOf, type SettingSpecs } from '../../declaration/settings.ts';
import { audited, checkedColour, FIGURE_OUTPUT, surfaceOf, TITLES, titlesOf } from './settings.ts';

const FRAME = {
  ...TITLES,
  depth: {
    kind: 'flag',
    label: 'Vertical as depth',
    default: false,
    help: 'The vertical axis counts downwards from the surface.',
  },
  exaggeration: { kind: 'number', label: 'Vertical exaggeration', default: 1, min: 1e-3, max: 1e3 },
  shareCamera: {
    kind: 'flag',
    label: 'Share the camera',
    default: false,
    help: 'It pans, zooms and turns with the other figures that share it.',
  },
  conditions: {
    kind: 'flag',
    label: 'Show the conditions',
    default: true,
    help: "In 2D, draws the systems' boundary conditions around the plot.",
  },
} as const;

const OVER = { name: 'over', kind: 'figure', optional: true, help: 'A figure to draw this one on top of.' } as const;

/** A layer on top of those of the `over` socket, whose frame it keeps unless it has its own. */
function stacked(context: AnyContext, layer: Layer): Figure {
  const frame = settingsOf(FRAME, context.call);
  const below = context.has('over') ? context.get('over', 'figure') : undefined;
  if (below && below.form !== 'stack')
    throw new ModelError(`nothing can be drawn over a ${below.form}`, { socket: 'over' });
  if ('colour' in layer && layer.colour) checkedColour(layer.colour);
  const { dimension } = layer.mesh;
  if (below && below.layers[0].mesh.dimension !== dimension)
    throw new ModelError(`it is ${dimension}D, and the figure below it is not`, { socket: 'over' });
  return audited(context, {
    kind: 'figure',
    form: 'stack',
    node: context.name,
    ...titlesOf(frame, below),
    layers: [...(below?.layers ?? []), layer],
    exaggeration: context.call.settings?.exaggeration === undefined ? (below?.exaggeration ?? 1) : frame.exaggeration,
    upright: upAxis(context, dimension),
    depthFrom:
      (context.call.settings?.depth ?? below?.depthFrom !== undefined) ? surfaceOf(context, layer.mesh) : undefined,
    sharesCamera: frame.shareCamera || (below?.sharesCamera ?? false),
    showsConditions: frame.conditions && (below?.showsConditions ?? true),
  });
}

type WithoutNode<Each> = Each extends Layer ? Omit<Each, 'node'> : never;

interface LayerDefinition<Specs extends SettingSpecs> extends Pick<
  NodeDefinition,
  'type' | 'title' | 'help' | 'keywords' | 'underworld' | 'drawsScalar' | 'takesAnyType'
> {
  inputs: readonly Socket[];
  settings: Specs;
  layer(context: Context<Specs>): WithoutNode<Layer>;
}

/** A figure node that adds one layer to a stack. */
export const defineLayer = <const Specs extends SettingSpecs>({
  inputs,
  settings,
  layer,
  ...about
}: LayerDefinition<Specs>): NodeDefinition =>
  defineNode<Specs>({
    ...about,
    family: 'Figure',
    inputs: [...inputs, OVER],
    outputs: FIGURE_OUTPUT,
    settings: { ...settings, ...FRAME },
    lower: (context) => stacked(context, { ...layer(context), node: context.name }),
  });
