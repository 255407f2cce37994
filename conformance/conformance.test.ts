// Each case is an Underworld script, with the answers that Underworld 2.16 gave to questions about its names.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../engine/base/model/file.ts';
import { asModelError } from '../engine/base/model/problem.ts';
import type { Model } from '../engine/base/model/types.ts';
import { givenPoints, NO_INPUT } from '../engine/compute/runtime/points.ts';
import { Session } from '../engine/graph/lowering/session.ts';
import { writeScript } from '../engine/io/export/index.ts';
import { importScript } from '../engine/io/open/script.ts';

type Answer = 'refused' | { type: string; values: (number | boolean | string)[][] };

interface Question {
  at?: number[][];
  on?: string;
  tolerance?: number;
  relative?: boolean;
  answers: Record<string, Answer>;
}

const CASES = join(import.meta.dirname, 'cases');
const scripts = readdirSync(CASES, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.py'));

function answerOf(session: Session, name: string, { at, on }: Question): Answer {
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
function snapped(got: Answer, wanted: Answer, { tolerance = 1e-12, relative }: Question): Answer {
  if (got === 'refused' || wanted === 'refused') return got;
  const sizes = wanted.values.flat().map((value) => (typeof value === 'number' ? Math.abs(value) : 0));
  const scale = relative ? 0 : Math.max(...sizes);
  const values = got.values.map((row, i) =>
    row.map((value, k) => {
      const recorded = wanted.values[i]?.[k];
      if (typeof recorded !== 'number') return Object.is(value, Number(recorded)) ? recorded : value;
      return Math.abs(Number(value) - recorded) <= tolerance * (Math.abs(recorded) + scale) ? recorded : value;
    }),
  );
  return { ...got, values };
}

function expectAnswers(model: Model, questions: Question[], { refusals }: { refusals: boolean }) {
  const session = new Session(model);
  for (const question of questions) {
    for (const [name, wanted] of Object.entries(question.answers)) {
      if (wanted === 'refused' && !refusals) continue;
      expect(model.nodes.map((node) => node.name)).toContain(name);
      expect(snapped(answerOf(session, name, question), wanted, question), name).toEqual(wanted);
    }
  }
}

describe.each(scripts.toSorted())('%s', (script) => {
  const path = join(CASES, script);
  const questions: Question[] = JSON.parse(readFileSync(path.replace(/py$/, 'json'), 'utf8'));
  const beside = (name: string) => join(dirname(path), name);
  const read = () =>
    importScript(script, readFileSync(path, 'utf8'), (name) =>
      existsSync(beside(name)) ? readFileSync(beside(name)) : undefined,
    );

  test("gives Underworld's answers, with nothing skipped", async () => {
    const { model, skipped, warnings } = await read();
    expect([...skipped, ...warnings.filter(({ reason }) => !reason.includes('scaling is a copy'))]).toEqual([]);
    expectAnswers(model, questions, { refusals: true });
  });

  test('gives them again once saved, exported and read back', async () => {
    const { text, files } = writeScript(parseModel(serialiseModel((await read()).model)));
    const { model } = await importScript(script, text, (name) => files.find((file) => file.name === name)?.bytes);
    expectAnswers(model, questions, { refusals: false });
  });
});
