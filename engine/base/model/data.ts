import { hash } from '../util/hash.ts';
import type { DataBlock, Model } from './types.ts';

/** Puts a block among a model's data, and gives the table setting that refers to it. */
export function storeData(data: Model['data'], block: DataBlock): { data: string } {
  const key = hash(block.columns, block.values);
  data[key] = block;
  return { data: key };
}
