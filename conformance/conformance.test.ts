import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../engine/base/model/file.ts';
import type { Model } from '../engine/base/model/types.ts';
import { once } from '../engine/base/util/memoize.ts';
import { Session } from '../engine/graph/lowering/session.ts';
import { Simulation } from '../engine/graph/simulation/simulation.ts';
import { writeScript } from '../engine/io/export/index.ts';
import { importScript } from '../engine/io/open/script.ts';
import { sessionAt } from '../engine/service/api/step.ts';
import { answerOf, CASES, questionsOf, readCase, scriptsIn, snapped, type Question } from './answers.ts';

function expectAnswers(model: Model, questions: Question[], { refusals }: { refusals: boolean }) {
  const [initial, simulation] = [new Session(model), once(() => new Simulation(model))];
  for (const question of questions) {
    const { step } = question;
    const session = step === undefined ? initial : simulation().runtime.run(sessionAt(simulation(), step));
    for (const [name, wanted] of Object.entries(question.answers)) {
      if (wanted === 'refused' && !refusals) continue;
      expect(model.nodes.map((node) => node.name)).toContain(name);
      expect(snapped(answerOf(session, name, question), wanted, question), name).toEqual(wanted);
    }
  }
}

describe.each(scriptsIn(CASES).filter((script) => !script.startsWith('results')))('%s', (script) => {
  const path = join(CASES, script);
  const questions = questionsOf(path);

  test("gives Underworld's answers, with nothing skipped", async () => {
    const { model, skipped, warnings } = await readCase(path);
    expect([...skipped, ...warnings.filter(({ reason }) => !reason.includes('scaling is a copy'))]).toEqual([]);
    expectAnswers(model, questions, { refusals: true });
  });

  test('gives them again once saved, exported and read back', async () => {
    const { text, files } = writeScript(parseModel(serialiseModel((await readCase(path)).model)));
    const { model } = await importScript(script, text, (name) => files.find((file) => file.name === name)?.bytes);
    expectAnswers(model, questions, { refusals: false });
  });
});
