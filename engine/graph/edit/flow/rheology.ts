// Gives a rheology the solved strain rate and pressure, and keeps it within what a solver can take.
import { wire } from '../../../base/model/build.ts';
import { isWire, type Input, type Literal, type ModelNode, type Wire } from '../../../base/model/types.ts';
import { fold } from '../../../compute/compile/fold.ts';
import { settingsOf } from '../../declaration/settings.ts';
import { scaledLiteral } from '../../lowering/literals.ts';
import { capabilitiesOf, definitionOf } from '../../nodes/catalogue.ts';
import { findNode } from '../graph.ts';
import type { FlowBuilder } from './builder.ts';
import type { Field, Spread } from './fields.ts';

const RATE = /^(strain_?)?rate$/i;

/** Gives the strain rate, if anything takes one, and a rate that was typed for it before. */
export function wireStrainRate(flow: FlowBuilder, viscosity: Wire, velocity: Wire): { rate?: Wire; typed?: Input } {
  const laws = flow.sockets(flow.upstream(viscosity), RATE).filter(({ input }) => !flow.readsVariable(input));
  if (laws.length === 0) return {};
  // A stress is right only at the rate that its viscosity has.
  const readers = flow.graph.nodes.filter((node) =>
    flow.upstream(wire(node.name)).some(({ name }) => laws.some((law) => law.node === name)),
  );
  const sockets = flow.sockets(readers, RATE).filter(({ input }) => !flow.readsVariable(input));
  const rate = flow.add(findNode(flow.graph, 'strain_rate') ? 'solved_rate' : 'strain_rate', 'strainRate', {
    velocity,
  });
  for (const { inputs, socket } of sockets) inputs[socket] = { ...rate };
  const typed = laws.find(({ input }) => input !== undefined && (!isWire(input) || flow.fields.at(input)?.isUniform));
  return { rate, typed: typed?.input };
}

/** Gives the pressure variable. A new one starts as the pressure that the rheology had, so the first solve is sound. */
export function wirePressure(flow: FlowBuilder, viscosity: Wire, known: Wire | undefined): Wire {
  const sockets = flow
    .sockets(flow.upstream(viscosity), /^pressure$/)
    .filter(({ input }) => !isWire(input) || input.from !== known?.from);
  const takers = sockets.map(({ node }) => node);
  const start = sockets.find(
    ({ input }) => isWire(input) && !flow.upstream(input).some(({ name }) => takers.includes(name)),
  )?.input;
  const pressure =
    known ??
    flow.add('pressure', 'meshVariable', {
      mesh: flow.add('cells', 'submesh', { mesh: flow.mesh }),
      value: start ?? 0,
    });
  for (const { inputs, socket } of sockets) inputs[socket] = { ...pressure };
  return pressure;
}

/** In decades: how many a viscosity may span as it is, and how many it is given once it needs limits. */
const SPAN = { free: 7, limited: 5 };

/** Gives the viscosity to solve with, and its new limits in words. */
export function limitViscosity(
  flow: FlowBuilder,
  field: Field,
  given: Wire,
  { low, high }: Spread,
  isNonLinear: boolean,
): { viscosity: Wire; limits?: string } {
  const own = flow.node(given);
  const hasLimits = flow.sockets([own], /^(least|most)$/).length === 2;
  const isBounded = hasLimits ? 'least' in own.inputs && 'most' in own.inputs : false;
  if (isBounded || (!isNonLinear && low > 0 && high <= low * 10 ** SPAN.free)) return { viscosity: given };

  const unit = field.fn.units ? flow.scaled('Pa s') : 1;
  const numberIn = (input: Input = 0): number | undefined =>
    (isWire(input) ? fold(flow.fields.at(input)?.fn.parts ?? []) : scaledLiteral(input, flow.graph.model).values)?.[0];
  const [least, most] = ['least', 'most'].map((socket) => (hasLimits ? numberIn(own.inputs[socket]) : undefined));
  const decade = (value: number): number => Math.floor(Math.log10(value / unit) + 1e-9);
  // Rock has much the same range in every model, whatever a law gives at rest or at its hottest.
  const isRock = field.fn.units !== undefined && high / unit > 1e20;
  const found = low > 0 && low < Infinity ? decade(low) - (isNonLinear ? 2 : 0) : -2;
  const first = least
    ? decade(least)
    : most
      ? decade(most) - SPAN.limited
      : isRock
        ? Math.min(Math.max(decade(low), 18), 19)
        : found;
  const [from, to] = [first, first + SPAN.limited].map(
    (power): Literal => `1e${power}${field.fn.units ? ' Pa s' : ''}`,
  );
  const viscosity = hasLimits
    ? given
    : flow.replace(field, flow.add('limited', 'combineViscosities', { 'viscosity.r1': given }));
  const { inputs } = flow.node(viscosity);
  const words = [!('least' in inputs) && `above ${from}`, !('most' in inputs) && `below ${to}`].filter(Boolean);
  inputs.least ??= from;
  inputs.most ??= to;
  return { viscosity, limits: words.join(' and ') };
}

/** Where a rheology weakens with strain, stores that on the swarm, and gives the action that adds to it. */
export function accumulateStrain(flow: FlowBuilder, viscosity: Wire, rate: Wire, swarm: () => Wire): Wire[] {
  const nodes = flow.upstream(viscosity);
  const sockets = flow.sockets(nodes, /^strain$/).filter(({ input }) => !flow.readsVariable(input));
  const [first] = sockets;
  const weakens = (node: ModelNode): boolean => flow.upstream(wire(node.name)).some(({ name }) => name === first.node);
  const law = first && nodes.find((node) => weakens(node) && flow.sockets([node], RATE).length > 0);
  if (!law || first.input === undefined || capabilitiesOf(law).formula) return [];

  const strain = flow.add('strain', 'swarmVariable', { swarm: swarm(), value: first.input }, { nearest: true });
  for (const { inputs, socket, input } of sockets)
    if (JSON.stringify(input) === JSON.stringify(first.input)) inputs[socket] = { ...strain };
  const isHarmonic = nodes.some(
    (node) => (node.rows?.length ?? 0) > 1 && settingsOf(definitionOf(node.type)?.settings, node).rule === 'harmonic',
  );
  const inputs = { strain, rate, plastic: wire(law.name), viscosity };
  return [flow.add('weaken', 'plasticStrain', inputs, { rule: isHarmonic ? 'harmonic' : 'minimum' })];
}
