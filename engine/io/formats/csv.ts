import Papa from 'papaparse';
import { axisNames, columnNames, inChunks, withUnit, type Chunk, type Results } from './results.ts';

const spell = (value: number): string =>
  Number.isFinite(value) ? String(value) : Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';

/** The coordinates and then the values, with every digit that a double needs. A bool is 1 or 0, and a failure empty. */
export function* writeCsv(results: Results): Generator<Chunk> {
  const { count, dimension, positions, fields } = results;
  const names = [
    ...axisNames(results),
    ...fields.flatMap((field) => columnNames(field).map((name) => withUnit(name, field.unit))),
  ];
  yield `${Papa.unparse([names], { escapeFormulae: true })}\n`;
  const arrays = [{ size: dimension, values: positions, failed: undefined }, ...fields];
  yield* inChunks(count, (row) => {
    const cells: string[] = [];
    for (const { size, values, failed } of arrays) {
      for (let i = 0; i < size; i++) cells.push(failed?.[row] ? '' : spell(values[row * size + i]));
    }
    return `${cells.join(',')}\n`;
  });
}
