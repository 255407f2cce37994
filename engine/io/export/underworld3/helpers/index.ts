import { HELPERS as VERSION_2 } from '../../underworld2/helpers/index.ts';
import { FUNCTION_HELPERS } from './functions.ts';
import { MESH_HELPERS } from './meshes.ts';
import { SWARM_HELPERS } from './swarms.ts';
import { SYSTEM_HELPERS } from './systems.ts';

/** The log, and the note of the latest checkpoint, are the same in both versions. */
const SHARED = ['in_units', 'log_columns', 'log_step', 'latest_checkpoint', 'has_checkpoint'];

const definitionsIn = (python: string): [word: string, text: string][] =>
  python
    .trim()
    .split(/\n\n(?=\S)/)
    .map((text) => [text.replace(/^def /, '').split(/\W/)[0], text]);

/** What an exported script may define, by name. It defines those that it uses. */
export const HELPERS: ReadonlyMap<string, string> = new Map([
  ...[FUNCTION_HELPERS, MESH_HELPERS, SWARM_HELPERS, SYSTEM_HELPERS].flatMap(definitionsIn),
  ...[...VERSION_2].filter(([word]) => SHARED.includes(word)),
]);
