// `Model.add_material`: how a material comes to fill its shape.
import { inRow, rowKeys } from '../../../../base/model/types.ts';
import { fill } from '../../core/indexing.ts';
import { isTrue } from '../../core/operators.ts';
import { isSym, sym, toDouble, type Operand, type Sym } from '../../core/terms.ts';
import { int, list, refuseValue, type PyValue } from '../../core/values.ts';
import { Material, MATERIAL } from './material.ts';
import { defaultsOf } from './parameter-set.ts';
import { Shape } from './shapes.ts';
import { atEachPoint, type State } from './state.ts';

interface Row {
  material: Material;
  shape?: Operand;
}

/** A material takes these from the model when it is added, whatever it had before. */
const INHERITED = ['diffusivity', 'capacity', 'radiogenicHeatProd'];

/** The rows behind each Materials node that a variable has been filled with. */
const tables = new WeakMap<Sym, Row[]>();

function table(rows: Row[]): Sym {
  const keys = rowKeys(rows.length);
  const shapes = Object.fromEntries(rows.map(({ shape }, i) => [inRow('shape', keys[i]), shape]));
  const settings = { properties: [] };
  // A material may go by the Python name that it has yet to be assigned to.
  for (const [i, { material }] of rows.entries())
    Object.defineProperty(settings, inRow('name', keys[i]), { enumerable: true, get: () => material.label });
  const node = sym('materials', shapes, { rows: keys, settings, hint: 'materials' });
  const index = toDouble(node);
  tables.set(index, rows);
  return index;
}

function rowsOf(state: State): Row[] | undefined {
  const { model } = state;
  const [{ term }] = state.variable('materialField').data.nums;
  return isSym(term) ? tables.get(term) : term === 0 && model.index === 0 ? [{ material: model }] : undefined;
}

/** Whether the material index comes from a Materials node, which names its values. */
export const hasMaterialsNode = (state: State): boolean => rowsOf(state) !== undefined;

/** While the indices count up from 0 and the script leaves the variable alone, each material is a row of one node. */
function fillShape(state: State, material: Material, given: PyValue): void {
  const { ctx, swarm } = state;
  const { data } = state.variable('materialField');
  const shape = given === null ? undefined : state.whereHolds(given);
  const rows = rowsOf(state);
  if (rows?.length === material.index) {
    ctx.budget.spend(10 * rows.length);
    fill(ctx, data, atEachPoint(swarm, table([...rows, { material, shape: shape?.term }]), 'int'));
  } else if (shape) fill(ctx, data, int(material.index), shape);
}

export function addMaterial(state: State, given: Record<string, PyValue>): Material {
  const { ctx, model, library } = state;
  const material =
    given.material ?? new Material(ctx, defaultsOf(ctx, MATERIAL).set('name', given.name), library.nextIndex());
  if (!(material instanceof Material)) return refuseValue(material, 'a material');
  if (!model.admits()) return material;
  for (const name of INHERITED) material.set(name, model.get(name));
  const shape = given.shape ?? material.get('shape');
  material.set('shape', (shape instanceof Shape && shape.upright?.()) || shape);
  model.set('materials', list([material, ...state.materials]));
  if (isTrue(ctx, given.reset)) fill(ctx, state.variable('materialField').data, int(model.index));
  fillShape(state, material, isTrue(ctx, given.fill) ? material.get('shape') : null);
  return material;
}
