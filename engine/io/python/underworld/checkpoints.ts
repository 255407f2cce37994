// Loading Underworld's own files.
import { ModelError } from '../../../base/model/problem.ts';
import { scalerFor } from '../../../base/syntax/scaling.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { dataSym } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { numberOf } from '../core/numbers.ts';
import { joined, sym, type Sym } from '../core/terms.ts';
import { PyObject, textOf, type PyValue } from '../core/values.ts';
import { getAttribute } from '../library/access.ts';
import { pathOf } from '../library/files.ts';
import type { SavedField } from '../types.ts';

/** The numbers of an Underworld HDF5 file, scaled if it states their units. */
export function loadRows(ctx: SceneContext, file: PyValue): SavedField {
  const block = ctx.files.field(pathOf(file));
  if (!block.units) return block;
  return { ...block, values: block.values.map(scalerFor(block.units, ctx.evaluator.model)) };
}

/** What a variable's file would say of its mesh. */
export const regularMeshOf =
  (ctx: SceneContext, mesh: PyObject): SavedField['mesh'] =>
  () => {
    const [resolution, min, max] = ['elementRes', 'minCoord', 'maxCoord'].map((name) =>
      itemsOf(ctx, getAttribute(ctx, mesh, name)).map((part) => numberOf(ctx, part)),
    );
    return { resolution, min, max, element: textOf(getAttribute(ctx, mesh, 'elementType')) };
  };

/** A saved variable on the regular mesh that its file describes, to be read at other nodes. */
export function interpolated(ctx: SceneContext, { values, columns, source, mesh }: SavedField): Sym {
  const { resolution, min, max, element = 'Q1' } = mesh?.() ?? {};
  if (!resolution || !min || !max)
    throw new ModelError(`${source} cannot be interpolated without the file of the mesh that it was saved on`);
  const stem = source.replace(/\.\w+$/, '');
  const inputs = { resolution: joined(resolution), min: joined(min), max: joined(max) };
  const outer = sym('mesh', inputs, { settings: { element: `${element}/dQ0` }, hint: `${stem}_mesh` });
  const place = values.length / columns === productOf(resolution) ? sym('submesh', { mesh: outer }) : outer;
  return sym('meshVariable', { mesh: place, value: dataSym(ctx, values, columns, source) }, { hint: `${stem}_saved` });
}
