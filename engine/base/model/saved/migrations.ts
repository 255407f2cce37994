import { ModelError } from '../problem.ts';
import { toVersion2 } from './migrations/version-2.ts';

type Saved = Record<string, unknown>;

/**
 * The first turns a file of version 1 into one of version 2, and so on. Adding one raises the version; keep a file of
 * the new version in `fixtures/` beside the old ones.
 */
const MIGRATIONS: readonly ((saved: Saved) => Saved)[] = [toVersion2];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

/** The fields of a saved model of any earlier version, as the current one has them. */
export function migrate(raw: unknown): Saved {
  const { format, version, ...saved } = (Array.isArray(raw) || typeof raw !== 'object' ? {} : { ...raw }) as Saved;
  if (format !== 'lithograph')
    throw new ModelError('this is JSON, but not a saved model: it lacks "format": "lithograph"');
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new ModelError('this saved model is damaged: its "version" must be a whole number from 1');
  }
  if (version > FORMAT_VERSION) {
    throw new ModelError(
      `this model was saved by a newer Lithograph, in version ${version} of the format, and this one reads up to ` +
        `version ${FORMAT_VERSION}: update Lithograph to open it. The file has not been changed`,
    );
  }
  return MIGRATIONS.slice(version - 1).reduce((older, step) => step(older), saved);
}
