import { elementCount } from '../../../../compute/mesh/grid.ts';
import type { Mesh } from '../../../../compute/mesh/mesh.ts';
import { upAxis } from '../../../../graph/declaration/context.ts';
import type { System } from '../../../../graph/declaration/system.ts';
import { siteOf } from '../../../../graph/declaration/values.ts';
import { advectionDiffusion } from '../../../../graph/nodes/time/heat.ts';
import { advect, populationControl } from '../../../../graph/nodes/time/particles.ts';
import { run } from '../../../../graph/nodes/time/run.ts';
import { callWith } from '../../underworld2/figures/options.ts';
import { outputOf, TIME as VERSION_2 } from '../../underworld2/nodes/time.ts';
import type { Code } from '../../writer/code.ts';
import { loopOf, type Output } from '../../writer/loop.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Parts, Spellings } from '../../writer/target.ts';
import { asNumber, plainNumber } from '../expressions.ts';
import { meshCode, meshIn, variableIn } from '../places.ts';
import { diffusion, refuseIfPeriodic } from './systems.ts';

const dtOf = (py: NodeWriter): string => py.writer.clock.dt.text;
const flowMesh = (py: NodeWriter): Mesh => py.node.variable('velocity').mesh;

/** A checkpoint holds variables, and not their functions. */
function output(py: NodeWriter): Output {
  const { variables } = py.writer;
  const objectOf = (text: string): string =>
    [...variables.values()].find(({ code }) => code.text === text)?.code.variable ?? text;
  const usual = outputOf(py, ({ value }) => {
    const [{ identity }] = (value as System).unknowns;
    return `velocity_rms(${variables.get(identity)?.code.variable})`;
  });
  return { ...usual, restart: (names) => usual.restart(names.map(objectOf)) };
}

function advection(py: NodeWriter): Parts {
  refuseIfPeriodic(py, py.node.get('swarm', 'swarm').mesh);
  const { order } = py.settings(advect);
  const [swarm, velocity, mesh] = [py.code('swarm').text, py.code('velocity').text, meshCode(py, flowMesh(py))];
  // Particles must keep pace with a mesh that moves, which it does with the velocity as it is.
  const isSecondOrder =
    order !== '1' &&
    !py.writer.analysis.changes.moves(flowMesh(py)) &&
    py.changes(py.readsOf((node) => node.fn('velocity', siteOf(flowMesh(py)))));
  const trends = isSecondOrder ? [py.local('trend', `new_trend(${mesh})`).text] : [];
  const flow = isSecondOrder ? `halfway(${mesh}, ${velocity}, ${trends[0]}, ${dtOf(py)})` : velocity;
  if (isSecondOrder)
    py.caution('It takes the velocity half a step ahead, so a growing flow does not lag as it does in the preview.');
  py.acts([callWith('advect_particles', [swarm, flow, dtOf(py)], { order: order !== '2' && order })], trends);
  return { whole: '', outputs: { stableStep: () => plainNumber(`(crossing_time(${mesh}, ${velocity}) / 2.0)`) } };
}

export const TIME: Spellings = {
  run(py) {
    py.writer.loop = loopOf(py, py.settings(run).leftOut, output(py));
  },
  time: VERSION_2.time,
  timeStep: VERSION_2.timeStep,
  advectionDiffusion(py) {
    const whole = diffusion(py, (heating, system) => `${heating} - time_derivative(${system})`);
    py.caution('Its temperature is quadratic, and its steps are semi-Lagrangian and implicit.');
    if (py.settings(advectionDiffusion).forgetsRate)
      py.caution('Its heat moves at the true speed, and not at half of it as in UWGeodynamics and the preview.');
    const [mesh, velocity] = [meshCode(py, py.node.variable('temperature').mesh), py.code('velocity').text];
    py.acts([`advect_and_diffuse(${whole.text}, ${velocity}, ${dtOf(py)})`]);
    // The steps are those of version 2, so that the two runs can be compared.
    const diffusive = `diffusion_time(${mesh}, ${py.code('diffusivity').text})`;
    const step =
      py.settings(advectionDiffusion).method === 'SUPG'
        ? `min(${diffusive}, crossing_time(${mesh}, ${velocity}, norm=np.inf)) / 2.0`
        : `min(${diffusive}, crossing_time(${mesh}, ${velocity}))`;
    return { whole, outputs: { stableStep: (): Code => plainNumber(`(${step})`) } };
  },
  advect: advection,
  populationControl(py) {
    const { count = 0, mesh } = py.node.get('swarm', 'swarm');
    const wanted = py.node.has('count') ? py.numbers('count', 'int').text : Math.ceil(count / elementCount(mesh.grid));
    if (py.settings(populationControl).options.length > 0)
      py.caution('Its options are for version 2, and are left out.');
    py.acts([`repopulate(${py.code('swarm').text}, ${wanted})`]);
  },
  update(py) {
    const given = [variableIn(py, 'variable'), asNumber(py.code('value')).text];
    py.acts([callWith('store', given, { on: py.node.has('on') && py.code('on').text })]);
  },
  moveMesh(py) {
    const mesh = meshIn(py, 'mesh');
    py.acts([`move_mesh(${mesh}, evaluate(${py.code('position').text}, ${mesh}.vertices))`]);
  },
  freeSurface(py) {
    const mesh = flowMesh(py);
    const given = [meshCode(py, mesh), py.code('velocity').text, dtOf(py)];
    py.acts([callWith('follow_surface', given, { up: String(upAxis(py.node, mesh.dimension)) })]);
  },
};
