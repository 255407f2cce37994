// Shorthand for the tests of checkpoints.
import { wire, type NodeSketch } from '../../base/model/build.ts';
import { flowIn } from '../../graph/nodes/systems/testing.ts';
import { runOf } from '../../graph/simulation/testing.ts';

const formula = (text: string, ...names: string[]): NodeSketch => ({
  type: 'formula',
  inputs: Object.fromEntries(names.map((name) => [name, wire(name)])),
  settings: { text },
});

/** A dense blob that sinks for five steps. With `isOpen`, the top of the mesh follows it. */
export const sinker = ({ isOpen = false, element = 'Q1/dQ0', resolution = '(6, 4)' } = {}): Record<
  string,
  NodeSketch
> =>
  flowIn(
    { mesh: { resolution }, meshSettings: { element }, walls: isOpen ? { top: 'open' } : {} },
    {
      swarm: { type: 'swarm', inputs: { count: 12 } },
      blob: formula('1 if (x - 0.5)**2 + (y - 0.6)**2 < 0.06 else 0'),
      material: { type: 'swarmVariable', inputs: { value: wire('blob') }, settings: { type: 'int' } },
      force: formula(`double(material)*(0.0, -1.0${resolution.split(',').length === 3 ? ', 0.0' : ''})`, 'material'),
      power: formula('dot(force, v)', 'force', 'v'),
      work: { type: 'integral', inputs: { value: wire('power') } },
      clock: { type: 'time' },
      move: { type: 'advect', inputs: { velocity: wire('v') } },
      dt: { type: 'timeStep', inputs: { 'limit.r1': 0.5 } },
      ...(isOpen && { lift: { type: 'freeSurface', inputs: { velocity: wire('v') } } }),
      run: runOf(['stokes', 'dt', 'move', ...(isOpen ? ['lift'] : [])], { steps: 5 }),
    },
  );
