import { wire } from '../../../base/model/build.ts';
import { inRow, type Call, type ModelNode, type Wire } from '../../../base/model/types.ts';
import { freeNames } from '../../../base/syntax/parser.ts';
import {
  asKind,
  DIMENSIONLESS,
  sameDimension,
  TEMPERATURE_DIFFERENCE,
  type Dimension,
} from '../../../base/units/dimension.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { commonUnits } from '../../declaration/checks.ts';
import type { Context } from '../../declaration/context.ts';
import { ALIKE, defineNode, type Expansion, type NodeDefinition, type Socket } from '../../declaration/definition.ts';
import type { SettingSpecs } from '../../declaration/settings.ts';
import type { Fn } from '../../declaration/values.ts';
import { domainOf, type Domain } from './domain.ts';
import { checkedSocket, type PhysicalSocket } from './sockets.ts';

/** Formulae by name. Those that are not outputs are steps, which any other may use. Row 2's `dip` is `dip_2`. */
export type Formulae = Record<string, string>;

type About = Omit<NodeDefinition, 'inputs' | 'rowInputs' | 'outputs' | 'settings' | 'lower' | 'expand'>;

interface PhysicalNode<Specs extends SettingSpecs> extends About {
  equation: string;
  settings?: Specs;
  inputs(domain: Domain, call: Call): PhysicalSocket[];
  rowInputs?(domain: Domain): PhysicalSocket[];
  outputs: readonly (Socket & { unit?: string })[];
  formulae(context: Context<Specs>): Formulae;
}

/** An output is bare while the sockets of its own dimension are, or, if it has none, while all are. */
function outputUnits(unit: string, given: readonly (PhysicalSocket & Pick<Fn, 'units'>)[]): Dimension | undefined {
  const peers = given.filter((socket) => socket.unit === unit);
  const hasUnits = (peers.length > 0 ? peers : given).some(
    ({ units }) => units && !sameDimension(units, DIMENSIONLESS),
  );
  return hasUnits ? parseUnit(unit).dimension : undefined;
}

function expansionOf<Specs extends SettingSpecs>(node: PhysicalNode<Specs>, context: Context<Specs>): Expansion {
  const domain = domainOf(context);
  const wires: Record<string, Wire> = {};
  const inRows = context.rows.flatMap((row, i) =>
    (node.rowInputs?.(domain) ?? []).map((socket) => {
      const name = inRow(socket.name, row);
      wires[`${socket.name}_${i + 1}`] = wire(name);
      return { ...socket, name };
    }),
  );
  const given = [...node.inputs(domain, context.call), ...inRows]
    .filter(({ name, optional }) => !optional || context.has(name))
    .map((socket) => ({ ...socket, units: checkedSocket(context, socket).units }));
  const alike = given.filter(({ unit }) => unit === ALIKE);
  const shared = commonUnits(
    context,
    alike.map(({ name }) => context.fn(name)),
    'combines',
  );
  // An anomaly on no background is only a difference.
  const background = alike.find(({ units, isDifference }) => units && !isDifference)?.units;
  const sharedUnits = asKind(background ?? TEMPERATURE_DIFFERENCE, shared);

  const formulae = node.formulae(context);
  const steps = Object.entries(formulae).filter(([step]) => !node.outputs.some(({ name }) => name === step));
  const nodes = steps.map(([name, text]): ModelNode => {
    const inputs = Object.fromEntries(freeNames(text).map((free) => [free, wires[free] ?? wire(free)]));
    return { name, type: 'formula', position: { x: 0, y: 0 }, inputs, settings: { text } };
  });
  const expansion: Required<Expansion> = { nodes, outputs: {}, marks: {} };
  for (const { name, unit } of node.outputs) {
    expansion.outputs[name] = context.formula(formulae[name], wires);
    if (unit) expansion.marks[name] = { units: unit === ALIKE ? sharedUnits : outputUnits(unit, given) };
  }
  return expansion;
}

/** A node that is a few formulae over sockets of known dimensions, with defaults that suit the model. */
export function physicalNode<const Specs extends SettingSpecs>(node: PhysicalNode<Specs>): NodeDefinition {
  const { inputs, rowInputs } = node;
  return defineNode({
    ...node,
    inputs: (call, context) => inputs(domainOf(context), call),
    rowInputs: rowInputs && ((_call, context) => rowInputs(domainOf(context))),
    expand: (context) => expansionOf(node, context),
  });
}

/** The numbers of a node's rows, counting from 1. */
export const rowNumbers = ({ rows }: Pick<Context, 'rows'>): number[] => rows.map((_, i) => i + 1);

/** For rows that are layers from the surface down: `within_2` is how much of layer 2 lies above the depth. */
export function layerSteps(context: Pick<Context, 'rows'>): Formulae {
  const steps: Formulae = {};
  const below = ['depth'];
  for (const i of rowNumbers(context)) {
    steps[`within_${i}`] = `clamp(${below.join(' - ')}, 0, thickness_${i})`;
    below.push(`thickness_${i}`);
  }
  return { ...steps, beneath: `max(${below.join(' - ')}, 0)` };
}
