import { storeData } from '../../../base/model/data.ts';
import { toName, unusedName } from '../../../base/model/names.ts';
import type { Input, Json, Model, ModelNode, Wire } from '../../../base/model/types.ts';
import { numberLiteral } from '../../../base/syntax/literal.ts';
import { rowAt } from '../../../base/util/numbers.ts';
import type { StoredTable, TableSetting } from '../../../graph/declaration/settings.ts';
import { boundsOf, boxOf, GAP, moveBy } from '../../../graph/edit/boxes.ts';
import { layOut } from '../../../graph/edit/layout.ts';
import type { BlockWithUnits } from '../../formats/units.ts';
import type { Places } from './places.ts';

/** What dropped files add to a model, as plain data for the page to apply in one step. */
export interface Addition {
  nodes: ModelNode[];
  data: Model['data'];
  /** What to wire into placeholders, by their names. */
  fills: Record<string, Wire>;
  /** The node to select. */
  focus?: string;
  /** What was assumed. */
  notes: string[];
  /** Why some files were left out. */
  refusals: string[];
}

const MOST_TYPED_ROWS = 100;

export const tupleOf = (numbers: readonly number[], unit = ''): string => `(${numbers.join(', ')}) ${unit}`.trim();

/** Collects new nodes under names that are free in a model. */
export class AdditionBuilder {
  readonly model: Model;
  /** The model's meshes and swarms, and those that have been added. */
  readonly places: Places;
  readonly addition: Addition = { nodes: [], data: {}, fills: {}, notes: [], refusals: [] };
  readonly #taken: Set<string>;

  constructor(model: Model, places: Places) {
    this.model = model;
    this.places = places;
    this.#taken = new Set(model.nodes.map(({ name }) => name));
  }

  add(wanted: string, type: string, inputs: Record<string, Input> = {}, settings: Record<string, Json> = {}): Wire {
    const name = unusedName(toName(wanted), this.#taken);
    this.#taken.add(name);
    this.addition.nodes.push({ name, type, position: { x: 0, y: 0 }, inputs, settings });
    return { from: name };
  }

  /** Says what was assumed, now and on the node for later. */
  note({ from }: Wire, text: string): void {
    this.addition.notes.push(text);
    const node = this.addition.nodes.find(({ name }) => name === from);
    if (node) node.note = text;
  }

  store({ source, columns, values, columnUnits: units }: BlockWithUnits): StoredTable {
    return { ...storeData(this.addition.data, { source, columns, values }), ...(units?.some(Boolean) && { units }) };
  }

  /** A short table is written out, so that it can be edited and its points dragged. */
  table(block: BlockWithUnits): TableSetting {
    const { columns, values, columnUnits = [] } = block;
    if (values.length > MOST_TYPED_ROWS * columns) return this.store(block);
    return Array.from({ length: values.length / columns }, (_, row) =>
      rowAt(values, columns, row).map((value, i) =>
        columnUnits[i] && Number.isFinite(value) ? `${value} ${columnUnits[i]}` : numberLiteral(value),
      ),
    );
  }

  data(name: string, block: BlockWithUnits): Wire {
    return this.add(`${name}_data`, 'data', {}, { table: this.store(block) });
  }

  /** A figure of a variable or a function, on a mesh or a swarm. One of several components is drawn by its size. */
  draw(value: Wire, size: number, place: { mesh: Wire } | { swarm: Wire }, settings: Record<string, Json> = {}): Wire {
    const scalar =
      size === 1 ? value : this.add(`${value.from}_size`, 'formula', { v: value }, { text: 'sqrt(dot(v, v))' });
    const figure = this.add(
      `${value.from}_figure`,
      'mesh' in place ? 'surface' : 'points',
      {
        value: scalar,
        ...place,
      },
      settings,
    );
    this.addition.focus = figure.from;
    return figure;
  }

  /** The addition, laid out below the model's own nodes. */
  finish(): Addition {
    const { model, addition } = this;
    const nodes = layOut(addition.nodes, { ...model, data: addition.data });
    const { x, y, height } = boundsOf(model.nodes.map((node) => boxOf(node, model)));
    moveBy(nodes, x, y + (height && height + 3 * GAP.y));
    return { ...addition, nodes };
  }
}
