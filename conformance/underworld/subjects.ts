import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { buildModel, wire } from '../../engine/base/model/build.ts';
import { parseModel, serialiseModel } from '../../engine/base/model/file.ts';
import { isWire, type Model, type ModelNode } from '../../engine/base/model/types.ts';
import { OWN_NODES } from '../../engine/graph/declaration/values.ts';
import { Session } from '../../engine/graph/lowering/session.ts';
import { socketsOf } from '../../engine/graph/lowering/sockets.ts';
import { definitionOf } from '../../engine/graph/nodes/catalogue.ts';
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { answerOf, CASES, questionsOf, readCase, scriptsIn, type Question } from '../answers.ts';
import { HELPER_MODELS } from './models.ts';
import { FLOW_MODELS, RUNS } from './solved-models.ts';

/** A model whose export is to be run, and what that should answer. */
export interface Subject {
  name: string;
  /** A case's script, which answers can be recorded from. */
  script?: string;
  /** Of its log against the preview's history, if its whole run is to be checked. */
  tolerance?: number;
  /** A model as it is, where `load` changes it so that it can be compared exactly. */
  open?(): Model;
  load(): Promise<{ model: Model; questions: Question[] }>;
}

const GALLERY = join(import.meta.dirname, '../../public/examples');

/** Lithograph and Underworld each solve for a steady temperature only so closely. */
const TOLERANCE = 1e-8;
/** And for a flow. */
const SOLVED_TOLERANCE = 1e-5;

/**
 * The same model with a name for each function of a node that gives several, and with its particles at Gauss points,
 * which is the one layout whose positions are Underworld's. A Run takes no step, and only solves.
 */
function comparable(model: Model): Model {
  const nodes = model.nodes.flatMap((node): ModelNode[] => {
    const { outputs } = socketsOf(node, model);
    if (definitionOf(node.type)?.settings?.layout)
      return [{ ...node, inputs: { ...node.inputs, count: 2 }, settings: { layout: 'Gauss' } }];
    if (outputs[0]?.kind === 'run')
      return [{ ...node, inputs: { ...node.inputs, steps: 0 }, settings: { ...node.settings, finalSolve: true } }];
    const named = outputs
      .filter(({ kind }) => kind === 'function' && outputs.length > 1)
      .map(({ name }) => [
        `${name}_of_${node.name}`,
        { type: 'formula', inputs: { f: wire(node.name, name) }, settings: { text: 'f' } },
      ]);
    return [node, ...buildModel(Object.fromEntries(named)).nodes];
  });
  return { ...model, nodes };
}

/** Lithograph's own numbers for each function: on the place that it is wired to, or the first where it has them. */
function ownAnswers(model: Model): Question[] {
  const simulation = new Simulation(model);
  const isSolved = simulation.plan.run !== undefined || simulation.plan.systems.length > 0;
  const session = isSolved ? simulation.sessionIn(simulation.runtime.run(simulation.end())) : new Session(model);
  const when = isSolved ? ({ step: 'end', tolerance: SOLVED_TOLERANCE } as const) : { tolerance: TOLERANCE };
  const giving = (kind: string): ModelNode[] =>
    model.nodes.filter((node) => String(socketsOf(node, model).outputs.map((output) => output.kind)) === kind);
  const places = [undefined, ...['swarm', 'mesh'].flatMap(giving).map(({ name }) => name)];
  const questions = places.map((on): Question => ({ on, ...when, answers: {} }));
  for (const { name, inputs, type } of giving('function')) {
    // A function of a gradient has several values at a node, and one that only actions use is defined only in the loop.
    const { stores, measures } = definitionOf(type) ?? {};
    const { value } = session.lowering.lower(name, OWN_NODES);
    if (isSolved && !stores && !measures && !(value?.kind === 'function' && value.nodal)) continue;
    const own = inputs.mesh ?? inputs.swarm;
    for (const question of questions.filter(({ on }) => !isWire(own) || on === own.from)) {
      const answer = answerOf(session, name, question);
      if (answer === 'refused') continue;
      question.answers[name] = answer;
      break;
    }
  }
  return questions;
}

const modelSubject = (name: string, open: () => Model): Subject => ({
  name,
  open,
  async load() {
    const model = comparable(open());
    return { model, questions: ownAnswers(model) };
  },
});

const caseSubject = (name: string, script: string): Subject => ({
  name,
  script,
  load: async () => ({
    model: parseModel(serialiseModel((await readCase(script)).model)),
    questions: questionsOf(script),
  }),
});

const savedSubject = (name: string, path: string): Subject =>
  modelSubject(name, () => parseModel(readFileSync(path, 'utf8')));

export const SUBJECTS: readonly Subject[] = [
  ...scriptsIn(CASES).map((path) => caseSubject(path.replace(/\.py$/, ''), join(CASES, path))),
  ...readdirSync(GALLERY)
    .filter((file) => file.endsWith('.json'))
    .map((file) => savedSubject(`gallery/${basename(file, '.json')}`, join(GALLERY, file))),
  ...Object.entries(HELPER_MODELS).map(([name, model]) => modelSubject(`helpers/${name}`, () => model)),
  ...Object.entries(FLOW_MODELS).map(([name, model]) => modelSubject(`solves/${name}`, () => model)),
  ...Object.entries(RUNS).map(([name, { model, tolerance }]) => ({
    name: `runs/${name}`,
    tolerance,
    load: async () => ({ model, questions: [{ step: 'end' as const, answers: {} }] }),
  })),
];

/** Those of a name such as `mesh/box` or `gallery`, or else the case, saved model or folder of cases at a path. */
export function subjectsFor(wanted: string): Subject[] {
  const known = SUBJECTS.filter(({ name }) => name === wanted || dirname(name) === wanted);
  if (known.length > 0 || !existsSync(wanted)) return known;
  if (wanted.endsWith('.json')) return [savedSubject(wanted, wanted)];
  const scripts = statSync(wanted).isDirectory() ? scriptsIn(wanted).map((path) => join(wanted, path)) : [wanted];
  return scripts.map((script) => caseSubject(relative('.', script), script));
}
