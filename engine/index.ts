// The public API. Its types mention nothing else of the engine, so that the engine can change behind it.
import { findPlace, withValue } from './api/address.ts';
import { fieldAt, problemsIn, withNodeName } from './api/gather.ts';
import { pointsFrom } from './api/points.ts';
import { openPath } from './formats/disk.ts';
import { openDocument } from './formats/open.ts';
import { Session } from './graph/session.ts';
import { buildModel } from './model/build.ts';
import { parseModel, serialiseModel } from './model/file.ts';
import { asModelError, ModelError } from './model/problem.ts';
import type { Imported } from './python/read/types.ts';
import { NO_INPUT } from './runtime/points.ts';

/** What can be typed into a socket: `1e21`, `true`, `'660 km'`, `'(64, 32)'`. */
export type Value = number | boolean | string;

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
  contents: string | Uint8Array;
  /** The files that a script loads, by name. */
  files?: Record<string, Uint8Array>;
}

/** Inputs of one to three numbers each, or the name of a mesh, an index set or a swarm. */
export type Where = { at: readonly (readonly number[])[] } | { on: string };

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
  message: string;
}

/** A mistake in a model or in a call throws an `Error` whose `name` is `ModelError`. */
export interface Model {
  /** The names of its nodes. */
  readonly names: readonly string[];
  /** The statements of a script that were not read. `line` counts from 1, within its `cell` for a notebook. */
  readonly skipped: readonly { line: number; cell?: number; reason: string }[];
  /** Changes a constant, or the input `NODE.SOCKET`. Only what depends on it is computed again. */
  set(name: string, value: Value): Model;
  /** Evaluates `NODE` or `NODE.OUTPUT`. A constant or an integral needs no `where`. A mesh or a swarm gives its points. */
  evaluate(name: string, where?: Where): Result;
  check(): Problem[];
  /** The text of a `.json` file that the editor opens. */
  save(): string;
}

function modelOf({ model, skipped }: Omit<Imported, 'warnings'>): Model {
  const session = new Session(model);
  const self: Model = {
    names: model.nodes.map(({ name }) => name),
    skipped,
    set(name, value) {
      session.setModel(withValue(session.model, name, value));
      return self;
    },
    evaluate(name, where) {
      try {
        const points = !where ? NO_INPUT : 'on' in where ? findPlace(session, where.on)() : pointsFrom(where.at);
        const { type, size, values } = session.runtime.run(fieldAt(session, name, points));
        // The original stays in the cache.
        return { type, size, values: values.slice() };
      } catch (error) {
        throw new ModelError(withNodeName(asModelError(error)));
      }
    },
    check: () =>
      session.runtime.run(problemsIn(session)).map(({ node, severity, message }) => ({ node, severity, message })),
    save: () => serialiseModel(session.model),
  };
  return self;
}

/** Loads a saved model, a script or a notebook: by its path in Node, or from memory anywhere. A script is never run. */
export async function loadModel(source: string | Source): Promise<Model> {
  if (typeof source === 'string') return modelOf(await openPath(source));
  const files = new Map(Object.entries(source.files ?? {}));
  return modelOf(await openDocument(source.name, source.contents, (path) => files.get(path)));
}

/** Builds a model from nodes, by their names. */
export function createModel(nodes: Record<string, NodeDescription>): Model {
  // Passing through the saved form checks it as a file would be checked.
  return modelOf({
    model: parseModel(serialiseModel(buildModel(nodes as Parameters<typeof buildModel>[0]))),
    skipped: [],
  });
}
