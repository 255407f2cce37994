// Cases whose questions are about the checkpoints that their script saved.
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../engine/base/model/file.ts';
import { Session } from '../engine/graph/lowering/session.ts';
import { openFolder } from '../engine/io/checkpoints/disk.ts';
import { SavedRun } from '../engine/io/checkpoints/saved-run.ts';
import { answerOf, CASES, questionsOf, readCase, scriptsIn, snapped } from './answers.ts';

test.each(scriptsIn(join(CASES, 'results')))("%s gives Underworld's answers from its checkpoints", async (script) => {
  const path = join(CASES, 'results', script);
  const session = new Session(parseModel(serialiseModel((await readCase(path)).model)));
  for (const question of questionsOf(path)) {
    const run = new SavedRun(await openFolder(join(dirname(path), question.results)), session.lowering);
    const filled = session.in(session.runtime.run(run.stateAt(Number(question.step))));
    for (const [name, wanted] of Object.entries(question.answers))
      expect(snapped(answerOf(filled, name, question), wanted, question), name).toEqual(wanted);
  }
});
