import { ModelError } from '../../base/model/problem.ts';
import type { Session } from '../../graph/lowering/session.ts';

/** A model at a step that a user has named. With none, it is as it was before any solve. */
export function atStep(session: Session, step: string | number | undefined): Session {
  if (step === undefined) return session;
  if (step === 'end' || /^0+$/.test(String(step))) return session.solved();
  if (/^\d+$/.test(String(step))) throw new ModelError(`there is no step ${step}: the model is solved once, at step 0`);
  throw new ModelError(`a step is a whole number from 0, or end, and not ${step}`);
}
