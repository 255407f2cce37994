// The public API. Its types mention nothing else of the engine, so that the engine can change behind it.

import type { NodeSketch } from './base/model/build.ts';
import { serialiseModel } from './base/model/file.ts';
import { asModelError, distinctProblems, ModelError } from './base/model/problem.ts';
import { NO_INPUT, type Points } from './compute/runtime/points.ts';
import type { Place } from './graph/declaration/values.ts';
import { withPositions } from './graph/edit/unplaced.ts';
import { Session } from './graph/lowering/session.ts';
import { Simulation } from './graph/simulation/simulation.ts';
import { openPath } from './io/open/disk.ts';
import { openDocument, partOfFolder } from './io/open/open.ts';
import type { Imported } from './io/python/types.ts';
import { findPlace, isPlaceAddress, withValue } from './service/api/address.ts';
import {
  checkedName,
  checkedNodes,
  checkedRunOptions,
  checkedSource,
  checkedValue,
  checkedWhere,
} from './service/api/arguments.ts';
import { modelFrom } from './service/api/create.ts';
import { pointsFrom } from './service/api/points.ts';
import { fieldAt, problemsIn, withAdvice, withNodeName } from './service/api/results.ts';
import { checkpointsOf, rowsOf, simulationOf } from './service/api/run.ts';
import { problemsUpTo, sessionAt, stepNamed } from './service/api/step.ts';

/** What can be typed into a socket: `1e21`, `true`, `'660 km'`, `[64, 32]`. */
export type Value = number | boolean | string | readonly number[];

/** A node as a saved model has it. The manual's reference lists each type's inputs and settings. */
export interface NodeDescription {
  type: string;
  /** Each is a value, or a wire from another node. */
  inputs?: Record<string, Value | { from: string; output?: string }>;
  settings?: Record<string, unknown>;
}

/** A file that is already in memory. */
export interface Source {
  /** Its suffix tells a saved model (`.json`) from a script (`.py`) or a notebook (`.ipynb`). */
  name: string;
  contents: string | Uint8Array | ArrayBuffer;
  /** The files that a script loads, by name. */
  files?: Record<string, Uint8Array | ArrayBuffer>;
}

/** Inputs of one to three numbers each, or the name of a mesh, an index set or a swarm. */
export type Where = { at: readonly (readonly number[] | Float64Array)[] } | { on: string };

export interface Result {
  type: 'double' | 'int' | 'bool';
  /** Numbers for each input: 1 for a scalar. */
  size: number;
  /** Input after input. A bool is 1 or 0. */
  values: Float64Array;
}

export interface Problem {
  node: string;
  severity: 'error' | 'warning';
  /** What kind of problem it is. The manual lists the codes, and may add to them. */
  code: string;
  message: string;
}

/** After that many steps of the model's Run and the solve that follows them, or in the state in which the model ends. */
export type Step = number | 'end';

/** A run after one step's solve. It has an entry for each node that was asked for, too. */
export interface Row {
  step: number;
  time: number;
  /** The root-mean-square velocity, if the model has a flow. */
  vrms?: number;
  [node: string]: number | number[] | undefined;
}

export interface RunOptions {
  /** With either of these, the model's own rules for stopping are put aside. */
  steps?: number;
  until?: number | string;
  /** Numbers to follow, such as integrals. */
  nodes?: readonly string[];
  /** Uses the coarser mesh and swarm that the editor would. */
  preview?: boolean;
  /** In Node, a folder to save checkpoints in, as Underworld does. */
  out?: string;
  /** Steps between checkpoints. Left out, it is the Run's own interval. The last step is saved too. */
  every?: number;
}

/** A mistake in a model or in a call throws an `Error` whose `name` is `ModelError`. */
export interface Model {
  /** The names of its nodes. */
  readonly names: readonly string[];
  /** The statements of a script that were not read. `line` counts from 1, within its `cell` for a notebook. */
  readonly skipped: readonly { line: number; cell?: number; code: string; reason: string }[];
  /** Changes a constant, or the input `NODE.SOCKET`. Only what depends on it is computed again. */
  set(name: string, value: Value): Model;
  /** Evaluates `NODE` or `NODE.OUTPUT`. A constant or an integral needs no `where`. A mesh or a swarm gives its points. */
  evaluate(name: string, where?: Where, step?: Step): Result;
  /** With a step, it also has what goes wrong on the way there. */
  check(step?: Step): Problem[];
  /** Gives each step's row as soon as that is computed: `for await (const row of model.run({ steps: 100 }))`. */
  run(options?: RunOptions): AsyncIterable<Row>;
  /** The text of a `.json` file that the editor opens. */
  save(): string;
}

function modelOf({ model, skipped }: Omit<Imported, 'warnings'>): Model {
  const initial = new Session(model);
  /** That of the model as it is now. It keeps steps, so that asking for several runs it only once. */
  let simulation: Simulation | undefined;
  const simulated = (): Simulation => (simulation ??= new Simulation(initial.model));
  const self: Model = {
    names: model.nodes.map(({ name }) => name),
    skipped,
    set(name, value) {
      initial.setModel(withValue(initial.model, checkedName(name), checkedValue(value)));
      simulation = undefined;
      return self;
    },
    evaluate(name, where, step) {
      const given =
        checkedWhere(where) ?? (isPlaceAddress(initial.model, checkedName(name)) ? { on: name } : undefined);
      let points: Points | Place | undefined;
      try {
        const session = step === undefined ? initial : simulated().runtime.run(sessionAt(simulated(), stepNamed(step)));
        points = !given ? NO_INPUT : 'on' in given ? findPlace(session, given.on)() : pointsFrom(given.at);
        const { type, size, values } = session.runtime.run(fieldAt(session, checkedName(name), points));
        // The original stays in the cache.
        return { type, size, values: values.slice() };
      } catch (error) {
        throw new ModelError(withAdvice(asModelError(error), points, '{ at } or { on }'));
      }
    },
    check(step) {
      const later = step === undefined ? [] : simulated().runtime.run(problemsUpTo(simulated(), stepNamed(step)));
      const problems = distinctProblems([...initial.runtime.run(problemsIn(initial)), ...later]);
      return problems.map(({ node, severity, code, message }) => ({ node, severity, code, message }));
    },
    async *run(options) {
      const { nodes = [], ...rules } = checkedRunOptions(options ?? {});
      const running = simulationOf(initial.model, rules).simulation;
      try {
        yield* rowsOf(running, nodes, (task) => running.runtime.run(task), await checkpointsOf(running, rules));
      } catch (error) {
        throw new ModelError(withNodeName(asModelError(error)));
      }
    },
    save: () => serialiseModel(withPositions(initial.model)),
  };
  return self;
}

/** Loads a saved model, a script or a notebook: by its path in Node, or from memory anywhere. A script is never run. */
export async function loadModel(source: string | URL | Source): Promise<Model> {
  const given = checkedSource(source);
  if (typeof given === 'string' || given instanceof URL) return modelOf(await openPath(given));
  const files = new Map(Object.entries(given.files ?? {}));
  return modelOf(
    await openDocument(
      given.name,
      given.contents,
      partOfFolder(given.name, [...files.keys()], (path) => files.get(path) ?? files.get(`./${path}`)),
    ),
  );
}

/** Builds a model from nodes, by their names. A name in a formula means the node of that name, unless it is given. */
export function createModel(nodes: Record<string, NodeDescription>): Model {
  return modelOf({ model: modelFrom(checkedNodes(nodes) as Record<string, NodeSketch>), skipped: [] });
}
