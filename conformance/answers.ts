// Each case is an Underworld script, with the answers that Underworld 2.16 gave to questions about its names.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { asModelError } from '../engine/base/model/problem.ts';
import { givenPoints, NO_INPUT } from '../engine/compute/runtime/points.ts';
import type { Session } from '../engine/graph/lowering/session.ts';
import { importScript } from '../engine/io/open/script.ts';

/** JSON has no NaN or infinities, so those are text. */
export type Answer = 'refused' | { type: string; values: (number | boolean | string)[][] };

export interface Question {
  at?: number[][];
  /** A mesh, an index set or a swarm. With neither this nor `at`, each name is a result that needs no input. */
  on?: string;
  /** 0 is after the first solve, and `end` is as the script ends. Left out, it is before any solve. */
  step?: number | 'end';
  /** A folder of checkpoints to take the variables from. */
  results?: string;
  /** A value may be out by this times the sum of its own size and the largest in its answer. */
  tolerance?: number;
  /** Its own size alone counts. */
  relative?: boolean;
  answers: Record<string, Answer>;
}

export const CASES = join(import.meta.dirname, 'cases');

/** The paths of the cases' scripts, from a folder. */
export const scriptsIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.py'))
    .toSorted();

export const questionsFile = (script: string): string => script.replace(/py$/, 'json');
export const questionsOf = (script: string): Question[] => JSON.parse(readFileSync(questionsFile(script), 'utf8'));

export function readCase(script: string): ReturnType<typeof importScript> {
  const beside = (name: string): string => join(dirname(script), name);
  return importScript(basename(script), readFileSync(script, 'utf8'), (name) =>
    existsSync(beside(name)) ? readFileSync(beside(name)) : undefined,
  );
}

/** Lithograph's answer. */
export function answerOf(session: Session, name: string, { at, on }: Question): Answer {
  try {
    const where = on ? session.place(on) : at ? givenPoints(at[0].length, at.flat()) : NO_INPUT;
    const { values, count, errors, fn } = session.runtime.run(session.evaluate(name, where));
    const size = fn.parts.length;
    const rows = Array.from({ length: count }, (_, row) => [...values.subarray(row * size, (row + 1) * size)]);
    return errors.length > 0 ? 'refused' : { type: fn.type, values: rows };
  } catch (error) {
    asModelError(error);
    return 'refused';
  }
}

/** `got`, with each number that is close enough replaced by the recorded one, so that only faults differ. */
export function snapped(got: Answer, wanted: Answer, { tolerance = 1e-12, relative }: Question): Answer {
  if (got === 'refused' || wanted === 'refused') return got;
  const sizes = wanted.values.flat().map((value) => (typeof value === 'number' ? Math.abs(value) : 0));
  const scale = relative ? 0 : sizes.reduce((most, size) => Math.max(most, size), 0);
  const values = got.values.map((row, i) =>
    row.map((value, k) => {
      const recorded = wanted.values[i]?.[k];
      if (typeof recorded !== 'number') return Object.is(Number(value), Number(recorded)) ? recorded : value;
      return Math.abs(Number(value) - recorded) <= tolerance * (Math.abs(recorded) + scale) ? recorded : value;
    }),
  );
  return { ...got, values };
}
