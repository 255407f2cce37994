import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, formula, wire } from '../../testing.ts';
import { boundsOf, boxOf, framesOf, overlap } from './boxes.ts';
import { layOut } from './layout.ts';
import { makeRoom } from './make-room.ts';
import { layOutInSections } from './sections.ts';

const constants = (...names) => Object.fromEntries(names.map((name) => [name, { type: 'constant' }]));
const of = (text, ...names) => formula(text, Object.fromEntries(names.map((name) => [name, wire(name)])));

const SLAB = buildModel({
  ...constants('nx', 'ny', 'top', 'base', 'eta0', 'E', 'floor', 'steps', 'every'),
  cells: of('(nx, ny)', 'nx', 'ny'),
  mesh: { type: 'mesh', inputs: { resolution: wire('cells') } },
  swarm: { type: 'swarm' },
  layer: of('y < top and y > base', 'top', 'base'),
  material: { type: 'swarmVariable', inputs: { value: wire('layer') } },
  T: { type: 'meshVariable' },
  creep: of('eta0*exp(-E*T)', 'eta0', 'E', 'T'),
  eta: of('creep if material else floor', 'creep', 'material', 'floor'),
  picture: { type: 'points', inputs: { value: wire('eta') } },
  stress: of('2*eta', 'eta'),
  pressure: { type: 'meshVariable' },
  left: { type: 'wall' },
});

const sectioned = (model) => ({ model, nodes: layOutInSections(model.nodes, model) });

function contentsOf(graph) {
  const frames = framesOf(graph);
  const held = (frame) => [...frames.keys()].filter((name) => frames.get(name) === frame.name).toSorted();
  return Object.fromEntries(
    graph.nodes.filter(({ type }) => type === 'frame').map((frame) => [frame.settings.label, held(frame).join(' ')]),
  );
}

function overlapsIn({ nodes, model }, extra = 0) {
  const boxes = nodes.map((node) => {
    const [box, isFrame] = [boxOf(node, model), node.type === 'frame'];
    return { ...box, height: box.height + (isFrame ? 0 : extra), isFrame };
  });
  return boxes.filter((a) => boxes.some((b) => a !== b && a.isFrame === b.isFrame && overlap(a, b)));
}

test('each field stands in a frame with what goes into it, and the rest is set apart', () => {
  expect(contentsOf(sectioned(SLAB))).toEqual({
    'Mesh and swarm': 'cells mesh nx ny swarm',
    material: 'base layer material top',
    eta: 'E T creep eta eta0 floor picture stress',
    'Other fields': 'pressure',
    Boundaries: 'left',
    'Other numbers': 'every steps',
  });
});

test('a model that flows is divided as its author thinks of it', () => {
  const [velocity, pressure] = [wire('velocity'), wire('pressure')];
  const flow = buildModel({
    ...constants('rho', 'g'),
    velocity: { type: 'meshVariable', inputs: { value: '(0, 0)' } },
    weight: of('(0, -rho*g*material)', 'rho', 'g', 'material'),
    walls: { type: 'velocityWalls', inputs: { variable: velocity } },
    stokes: {
      type: 'stokes',
      inputs: { velocity, pressure, viscosity: wire('eta'), force: wire('weight'), 'condition.r1': wire('walls') },
    },
    run: { type: 'run', inputs: { 'action.r1': wire('stokes'), steps: wire('steps') } },
  });
  const nodes = SLAB.nodes.map((node) => (node.name === 'material' ? { ...node, settings: { type: 'int' } } : node));
  expect(contentsOf(sectioned({ ...SLAB, nodes: [...nodes, ...flow.nodes] }))).toEqual({
    'Mesh and swarm': 'cells mesh nx ny pressure swarm velocity',
    Materials: 'base layer material top',
    Temperature: 'T',
    Density: 'g rho weight',
    Rheology: 'E creep eta eta0 floor picture stress',
    Conditions: 'left walls',
    Run: 'run steps stokes',
    'Other numbers': 'every',
  });
});

test('a small graph has no frames', () => {
  expect(contentsOf(sectioned({ ...SLAB, nodes: SLAB.nodes.slice(0, 14) }))).toEqual({});
});

test('any graph keeps its nodes in their order, each in one frame, and is about as wide as it is tall', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(), { maxLength: 2 }), { minLength: 50, maxLength: 70 }), (picks) => {
      const sketches = picks.map((sources, i) => {
        const names = i === 0 ? [] : sources.map((pick) => `n${pick % i}`);
        return [`n${i}`, of(['x', ...names].join(' + '), ...names)];
      });
      const model = buildModel({ mesh: { type: 'mesh' }, ...Object.fromEntries(sketches) });
      const graph = sectioned(model);
      expect([...framesOf(graph).keys()]).toEqual(model.nodes.map(({ name }) => name));
      expect(overlapsIn(graph)).toEqual([]);
      const { width, height } = boundsOf(graph.nodes.map((node) => boxOf(node, model)));
      expect(Math.max(width / height, height / width)).toBeLessThan(2);
    }),
    { seed: 3, numRuns: 4 },
  );
});

test('laying out again keeps the sections', () => {
  const graph = sectioned(SLAB);
  const again = { model: SLAB, nodes: layOut(graph.nodes, SLAB) };
  expect(contentsOf(again)).toEqual(contentsOf(graph));
  expect(overlapsIn(again)).toEqual([]);
});

test('taller nodes are given room inside their frames, and asking twice moves nothing', () => {
  const graph = sectioned(SLAB);
  const contents = contentsOf(graph);
  expect(overlapsIn(graph, 84)).not.toEqual([]);
  makeRoom(graph, () => 84);
  expect(overlapsIn(graph, 84)).toEqual([]);
  expect(contentsOf(graph)).toEqual(contents);
  const once = structuredClone(graph.nodes);
  makeRoom(graph, () => 84);
  expect(graph.nodes).toEqual(once);
});
