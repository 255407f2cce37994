import { inRow } from '../../../../base/model/types.ts';
import { parseUnit } from '../../../../base/units/unit.ts';
import { elementCount } from '../../../../compute/mesh/grid.ts';
import { upAxis } from '../../../../graph/declaration/context.ts';
import type { Action } from '../../../../graph/declaration/run.ts';
import type { Fn, Place } from '../../../../graph/declaration/values.ts';
import type { Lowered } from '../../../../graph/lowering/instance.ts';
import { advectionDiffusion } from '../../../../graph/nodes/time/heat.ts';
import { advect, populationControl } from '../../../../graph/nodes/time/particles.ts';
import { run } from '../../../../graph/nodes/time/run.ts';
import { converted, objectCode, type Code } from '../../writer/code.ts';
import { unmarked } from '../../writer/library.ts';
import { loopOf, type Loop, type Output } from '../../writer/loop.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Parts, Spellings } from '../../writer/target.ts';
import { stringLiteral } from '../../writer/text.ts';
import { INDENT } from '../../writer/wrap.ts';
import { operator, placeCode } from '../expressions.ts';
import { callWith } from '../figures/options.ts';
import { inUnits, unitOf } from '../figures/units.ts';
import { valuesAt, valuesOn } from '../mpi.ts';
import { asFloat, optionsOf } from '../solver-options.ts';
import { conditionList, conditionsIn } from './conditions.ts';
import { coefficient } from './systems.ts';

const dtOf = (py: NodeWriter): string => py.writer.clock.dt.text;

const plainNumber = (text: string): Code => ({ ...objectCode(text), form: 'number' });

function heat(py: NodeWriter): Parts {
  const { method, forgetsRate } = py.settings(advectionDiffusion);
  const [own, flow] = ['temperature', 'velocity'].map((socket) => py.node.variable(socket).mesh);
  const [mesh, conditions] = [placeCode(py, own).text, conditionsIn(py)];
  if (own.element !== 'Q1') py.caution("Underworld's advection-diffusion can be unstable on other elements than Q1.");
  if (own.family !== flow.family)
    py.caution('Underworld takes the velocity to be on the same elements as the temperature.');
  const rates = method === 'SUPG' ? [py.local('rate', `${mesh}.add_variable(1)`).text] : [];
  py.statement(...rates.map((rate) => `${rate}.data[:] = 0.0`));
  py.keep();
  const whole = py.declare(
    callWith('uw.systems.AdvectionDiffusion', [], {
      phiField: py.code('temperature').text,
      phiDotField: rates[0],
      velocityField: py.code('velocity').text,
      fn_diffusivity: coefficient(py, 'diffusivity', mesh),
      fn_sourceTerm: coefficient(py, 'heating', mesh, true),
      conditions: conditionList(conditions),
      method: method !== 'SUPG' && stringLiteral(method),
      allow_non_q1: own.element !== 'Q1' && 'True',
    }),
  );
  const resets = forgetsRate ? rates.map((rate) => `forget_rate(${whole.text}, ${rate})`) : [];
  py.acts([...conditions.flatMap(({ values }) => values), ...resets, `${whole.text}.integrate(${dtOf(py)})`], rates);
  const stableStep = (name: string): Code =>
    plainNumber(method === 'SUPG' ? `${name}.get_max_dt()` : `float(${name}.get_max_dt())`);
  return { whole, outputs: { stableStep } };
}

const THRESHOLDS = ['deleteThreshold', 'splitThreshold', 'aggressiveThreshold'];
const POPULATION_OPTIONS = new Set([...THRESHOLDS, 'maxDeletions', 'maxSplits', 'aggressive']);

/** `speedOf` spells the root mean square of a flow's velocity. */
export function outputOf(py: NodeWriter, speedOf: (flow: Lowered) => string): Output {
  const { writer } = py;
  const { time, dt, step } = writer.clock;
  const [folder, state] = ['output', 'state'].map((name) => writer.script.names.inventGlobal(name));
  const clock = [step, time, dt].map(({ text }) => text).join(', ');
  // Two models must not share a folder, or the second would go on from the first's checkpoints.
  const stem = (writer.options.stem ?? py.node.model.title).replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_');
  const unit = py.node.coordinateUnits() && unitOf(py, parseUnit('s').dimension);
  return {
    restart: (names) => [
      `${folder} = ${stringLiteral(stem ? `${stem}_output` : 'output')}`,
      `${state} = {${names.map((name) => `${stringLiteral(unmarked(name))}: ${name}`).join(', ')}}`,
      `if has_checkpoint(${folder}):`,
      `${INDENT}${clock} = load_checkpoint(${folder}, ${state})`,
    ],
    isRestored: `has_checkpoint(${folder}, ${step.text})`,
    log(histories, labels) {
      const flow = [...writer.acts.values(), ...(writer.loop?.acts ?? []).flatMap((act) => act ?? [])].findLast(
        ({ lowered: { value } }) => value?.kind === 'system' && value.unknowns[0].size > 1,
      );
      const usual = [
        ...(unit ? [`${stringLiteral(`time [${unit}]`)}: ${inUnits(time.text, unit)}`] : []),
        ...(flow && !labels.includes('vrms') ? [`"vrms": ${speedOf(flow.lowered)}`] : []),
      ];
      const numbers = [...(usual.length > 0 ? [`{${usual.join(', ')}}`] : []), ...histories];
      return callWith('log_step', [step.text, time.text, ...numbers], {});
    },
    save: (isSolved) => callWith('save_checkpoint', [folder, state, clock], { solved: !isSolved && 'False' }),
  };
}

/** A variable has one Dirichlet condition at a time: that of the system which was made last. */
function warnOfRivalConditions(py: NodeWriter, { acts }: Loop): void {
  const fixed = new Map<string, string>();
  for (const { lowered } of acts.flatMap((act) => act ?? [])) {
    const { conditions = [] } = lowered.value as Action;
    const fixing = conditions.flatMap(({ constraints }) => constraints).filter(({ kind }) => kind === 'dirichlet');
    if (fixing.length === 0) continue;
    const [{ identity }, nodes] = [
      conditions[0].variable,
      String(fixing.map(({ sets }) => sets.map((set) => set?.mask.key))),
    ];
    if ((fixed.get(identity) ?? nodes) !== nodes)
      py.caution(
        `Two of its actions fix ${identity} at different nodes, but Underworld keeps one Dirichlet condition for a variable.`,
      );
    fixed.set(identity, nodes);
  }
}

export const TIME: Spellings = {
  run(py) {
    const output = outputOf(py, ({ instance }) => `${py.writer.names.get(instance)}.velocity_rms()`);
    const loop = loopOf(py, py.settings(run).leftOut, output);
    warnOfRivalConditions(py, loop);
    py.writer.loop = loop;
  },
  time(py) {
    const { time, dt, step } = py.writer.clock;
    return { whole: time, outputs: { time: () => time, dt: () => dt, step: () => converted(step, 'double') } };
  },
  timeStep(py) {
    const limits = py.node.rows.map((row) => py.now(inRow('limit', row), 'double'));
    const least = limits.length > 1 ? plainNumber(`min(${limits.map(({ text }) => text).join(', ')})`) : limits[0];
    const share = py.now('share', 'double');
    py.acts([`${dtOf(py)} = ${(share.text === '1.0' ? least : operator(share, '*', least)).text}`]);
  },
  advectionDiffusion: heat,
  advect(py) {
    const whole = py.declare(
      py.fill(`uw.systems.SwarmAdvector({velocity}, {swarm}, order=${py.settings(advect).order})`),
    );
    if (py.node.variable('velocity').mesh.family !== py.node.get('swarm', 'swarm').mesh.family)
      py.caution("Under MPI it fails where no process holds both a particle and the other mesh's velocity there.");
    py.acts([`${whole.text}.integrate(${dtOf(py)})`]);
    return { whole, outputs: { stableStep: (name) => plainNumber(`${name}.get_max_dt()`) } };
  },
  populationControl(py) {
    const { count = 0, mesh } = py.node.get('swarm', 'swarm');
    const own = optionsOf(py, py.settings(populationControl).options, (name) => POPULATION_OPTIONS.has(name));
    const control = py.declare(
      callWith('uw.swarm.PopulationControl', [py.object('swarm')], {
        aggressive: 'True',
        particlesPerCell: py.node.has('count')
          ? py.numbers('count', 'int').text
          : String(Math.ceil(count / elementCount(mesh.grid))),
        ...Object.fromEntries(own.map(({ name, value }) => [name, THRESHOLDS.includes(name) ? asFloat(value) : value])),
      }),
    );
    py.acts([`${control.text}.repopulate()`]);
    return control;
  },
  update(py) {
    const { swarm, nodal } = py.node.stored('variable') as Fn;
    const place = (swarm ?? nodal?.mesh) as Place;
    const [rows, values] = py.node.has('on')
      ? [py.fill('{on}.data'), valuesOn(py, 'value', 'on')]
      : [':', valuesAt(py, 'value', place, placeCode(py, place))];
    const { text, twin } = py.code('variable');
    const copying = twin ? [`${twin}.data[:] = ${text}.evaluate(${placeCode(py, place).text})`] : [];
    py.acts([`${text}.data[${rows}] = ${values}`, ...copying]);
  },
  moveMesh(py) {
    const mesh = py.object('mesh');
    py.acts([`with ${mesh}.deform_mesh():`, `${INDENT}${mesh}.data[:] = ${valuesOn(py, 'position', 'mesh')}`]);
  },
  freeSurface(py) {
    const up = upAxis(py.node, py.node.variable('velocity').mesh.dimension);
    py.acts([`follow_surface(${py.code('velocity').text}, ${dtOf(py)}, up=${up})`]);
  },
};
