// The settings that tie a swarm or a variable to its files in a folder of checkpoints.
import type { Call } from '../../base/model/types.ts';
import { settingsOf, type SettingSpecs, type SettingValues } from './settings.ts';

export const SAVED_AS = {
  savedAs: {
    kind: 'text',
    label: 'Name in checkpoints',
    default: '',
    placeholder: 'its own',
    help: 'What its files are called in a folder of results, without the step. A whole file name means that file at every step.',
  },
} as const satisfies SettingSpecs;

export const SAVED_VARIABLE = {
  ...SAVED_AS,
  savedUnit: {
    kind: 'text',
    label: 'Unit in checkpoints',
    default: '',
    placeholder: 'as the files say',
    help: "The unit of its files' numbers, such as cm/yr. Files that state none are otherwise taken to hold the model's scaled numbers.",
  },
} as const satisfies SettingSpecs;

export const savedSettings = (call: Call): SettingValues<typeof SAVED_VARIABLE> => settingsOf(SAVED_VARIABLE, call);
