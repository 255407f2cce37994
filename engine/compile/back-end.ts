import { plainBackEnd } from './plain.ts';
import type { BackEnd } from './program.ts';

/** The back end that every evaluation uses. */
export const backEnd: BackEnd = plainBackEnd;
