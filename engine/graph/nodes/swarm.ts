import { LIMITS } from '../../base/model/limits.ts';
import { ModelError } from '../../base/model/problem.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import {
  add,
  call,
  column,
  div,
  load,
  mul,
  position,
  sub,
  unary,
  type Expr,
} from '../../compute/compile/expression.ts';
import { locateInput } from '../../compute/mesh/points-by-element.ts';
import { layOutParticles, LAYOUTS, particleCount } from '../../compute/swarm/layouts.ts';
import { nearestParticle, nearestParticleInElement } from '../../compute/swarm/nearest.ts';
import { withinMesh } from '../../compute/swarm/swarm.ts';
import { voronoiSwarm } from '../../compute/swarm/voronoi.ts';
import { checkInputSize, wholeNumber } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { atEach } from '../declaration/layouts.ts';
import { SAVED_AS, SAVED_VARIABLE } from '../declaration/saved.ts';
import { INITIAL, particleValues } from '../declaration/state.ts';
import { fnOf, OWN_NODES, siteOf } from '../declaration/values.ts';
import { coarserMesh } from './coarser.ts';

const SWARM_OUTPUT = [{ name: 'value', label: 'swarm', kind: 'swarm' }] as const;

export const swarmNode = defineNode({
  type: 'swarm',
  title: 'Swarm',
  family: 'Swarm',
  help: 'Particles that fill a mesh. The Gauss layout is the same as in Underworld; the others have its count and evenness, but not its positions.',
  keywords: ['particles', 'layout', 'populate', 'material points'],
  underworld: 'uw.swarm.Swarm',
  resolution: 'count',
  takesAnyType: true,
  inputs: [
    { name: 'mesh', kind: 'mesh' },
    {
      name: 'count',
      label: 'per cell',
      default: 20,
      help: 'For the Gauss layout, points along each axis of a cell: 1 to 5.',
    },
  ],
  outputs: SWARM_OUTPUT,
  settings: {
    layout: { kind: 'choice', label: 'Layout', options: LAYOUTS, default: 'space filler', onNode: true },
    seed: { kind: 'number', label: 'Seed', default: 0, min: 0, max: 1e6 },
    ...SAVED_AS,
  },
  lower(context) {
    const mesh = context.get('mesh', 'mesh');
    const { grid, dimension, units } = mesh;
    const { layout, seed } = context.settings;
    if (layout === 'Gauss' && context.number('count') > 5) {
      const fixes = context.fix('Use 4 points an axis', { inputs: { count: 4 } });
      throw new ModelError('the Gauss layout takes 1 to 5 points along each axis of a cell', {
        socket: 'count',
        fixes,
      });
    }
    const perCell = wholeNumber(context, 'count', 1);
    const count = particleCount(grid, layout, perCell);
    context.checkSize(count, LIMITS.particles, 'particles', () => coarserMesh(context, mesh, count));
    const coordinates = { ...layOutParticles(grid, layout, perCell, seed), node: context.name };
    return { kind: 'swarm', family: context.identity, name: context.name, mesh, dimension, units, count, coordinates };
  },
});

export const particlesNode = defineNode({
  type: 'particles',
  title: 'Particles at points',
  family: 'Swarm',
  help: 'A swarm with particles at given coordinates. Those outside the mesh are left out.',
  keywords: ['tracers', 'swarm', 'markers', 'coordinates'],
  underworld: 'swarm.add_particles_with_coordinates',
  inputs: [{ name: 'mesh', kind: 'mesh' }],
  outputs: SWARM_OUTPUT,
  settings: {
    points: {
      kind: 'table',
      label: 'Points',
      columns: ['x', 'y', 'z'],
      default: [
        [0.25, 0.5],
        [0.75, 0.5],
      ],
    },
    ...SAVED_AS,
  },
  lower(context) {
    const mesh = context.get('mesh', 'mesh');
    const { dimension, units } = mesh;
    const { rows, columns, values, resource } = context.table(context.settings.points);
    if (rows > 0 && columns !== dimension)
      throw new ModelError(`its points have ${columns} coordinates, but the mesh is ${dimension}D`);
    context.checkSize(rows, LIMITS.particles, 'particles');
    return {
      kind: 'swarm',
      family: context.identity,
      name: context.name,
      mesh,
      dimension,
      units,
      given: () => values,
      coordinates: withinMesh(mesh, resource),
    };
  },
});

const voronoi = defineNode({
  type: 'voronoi',
  title: 'Voronoi swarm',
  family: 'Swarm',
  help: "A point for each particle, at the centre of its Voronoi cell and weighted by the cell's size. Evaluate or integrate swarm variables on it.",
  keywords: ['integration', 'weights'],
  underworld: 'uw.swarm.VoronoiIntegrationSwarm',
  inputs: [{ name: 'swarm', kind: 'swarm' }],
  outputs: SWARM_OUTPUT,
  lower(context) {
    const cells = voronoiSwarm(context.get('swarm', 'swarm'), context.name);
    context.audit(cells.coordinates);
    return cells;
  },
});

// Adding 0 turns −0 into 0.
const whole = (value: Expr): Expr => add(unary('trunc', value), 0);

/** Wraps round as a small integer does in NumPy. */
const wrapped =
  (bits: number) =>
  (value: Expr): Expr =>
    sub(whole(value), mul(2 ** bits, unary('floor', div(add(whole(value), 2 ** (bits - 1)), 2 ** bits))));

export const STORAGE = {
  double: (value: Expr): Expr => value,
  float: (value: Expr): Expr => unary('fround', value),
  int: whole,
  long: whole,
  short: wrapped(16),
  char: wrapped(8),
};

export const swarmVariableNode = defineNode({
  type: 'swarmVariable',
  title: 'Swarm variable',
  family: 'Swarm',
  help: "Stores a function's values on a swarm's particles. The whole-number types truncate towards zero.",
  keywords: ['material index', 'particle', 'add_variable', 'history'],
  underworld: 'uw.swarm.SwarmVariable',
  stores: 'particle',
  readsInput: 'point',
  takesAnyType: true,
  inputs: [
    { name: 'swarm', kind: 'swarm' },
    { name: 'value', default: 0 },
  ],
  settings: {
    type: {
      kind: 'choice',
      label: 'Type',
      options: ['double', 'float', 'int', 'long', 'short', 'char'],
      default: 'double',
      onNode: true,
    },
    nearest: {
      kind: 'flag',
      label: 'Use the nearest particle',
      default: false,
      help: 'Away from its particles it takes the value of the nearest. Otherwise that is an error.',
    },
    ...SAVED_VARIABLE,
  },
  inTex: atEach('particle'),
  lower(context) {
    const own = context.get('swarm', 'swarm');
    if (own.weights)
      throw new ModelError('a Voronoi swarm holds no variables: store this on the swarm that it is made from', {
        socket: 'swarm',
      });
    const { type: storage, nearest } = context.settings;
    const { state, identity } = context;
    const start = context.in(INITIAL).get('swarm', 'swarm');
    const { parts, categories, ...given } = context.in(INITIAL).fn('value', siteOf(start));
    const initial = context.audit(valuesAt(parts.map(STORAGE[storage]), start, context.name));
    const values = particleValues(state, own, identity, initial, parts.length);
    const units = state.get(identity)?.units ?? given.units;
    const traits = {
      type: storage === 'double' || storage === 'float' ? 'double' : 'int',
      storage: storage === 'double' || storage === 'int' ? undefined : storage,
      units,
      categories,
      swarm: own,
    } as const;

    const { place } = context.site;
    const columns = parts.map((_, i) => column(values, parts.length, i));
    if (context.site === OWN_NODES) return fnOf(columns, { ...traits, identity });
    if (place?.kind === 'swarm') {
      if (place.family === own.family) return fnOf(columns, traits);
      throw new ModelError(`it is a variable of ${own.name}, and cannot be evaluated on another swarm, ${place.name}`, {
        code: 'misplaced',
      });
    }
    const isIntegrated = context.site.integrates === own.mesh.family;
    if (!nearest && !isIntegrated) {
      const fixes = context.fix('Use the nearest particle', { settings: { nearest: true } });
      throw new ModelError('a swarm variable has values only at its particles, but it is evaluated away from them', {
        fixes,
        code: 'misplaced',
      });
    }
    checkInputSize(context, own.dimension, 'its swarm');
    const { grid } = own.mesh;
    const [particle] = isIntegrated
      ? call(nearestParticleInElement(own, grid), [...position(own.dimension), locateInput(grid)[0]], 1)
      : call(nearestParticle(own), position(own.dimension), 1);
    return fnOf(
      parts.map((_, i) => load(values, add(mul(particle, parts.length), i))),
      traits,
    );
  },
});

export const swarmNodes = [swarmNode, particlesNode, swarmVariableNode, voronoi];
