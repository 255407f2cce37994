// Typesetting. It is an entry of its own, so that it stays out of the first load.
export { nodeTex } from '../graph/formula/tex.ts';
