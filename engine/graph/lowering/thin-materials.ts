// A material that is thinner than two elements does not flow as it should: a weak layer is too stiff, and a seed is lost.
import type { Fix, Problem } from '../../base/model/problem.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { distinctBy } from '../../base/util/lists.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import { productOf, stridesOf, type Grid } from '../../compute/mesh/grid.ts';
import { surveyOf } from '../../compute/mesh/lattice.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import { volumeQuadrature } from '../../compute/mesh/quadrature.ts';
import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import { gaussSite, siteOf, type Fn } from '../declaration/values.ts';
import { capabilitiesOf } from '../nodes/catalogue.ts';
import type { Lowering } from './lowering.ts';
import type { LoweredSystem } from './solve-order.ts';

/** A material must fill more than this of some block two elements wide. A sloping layer of that thickness just does. */
const FULL = 0.91;
/** An int with more values than this is no index of materials. */
const MOST_MATERIALS = 24;

/** Values at Gauss points, which go element by element, as one lattice with x fastest. */
function* asLattice(values: Float64Array, { resolution }: Grid, perAxis: number): Task<Float64Array> {
  const strides = stridesOf(resolution.map((count) => count * perAxis));
  const perElement = perAxis ** resolution.length;
  const lattice = new Float64Array(values.length);
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) {
      let [element, point, index] = [Math.floor(i / perElement), i % perElement, 0];
      for (const [axis, count] of resolution.entries()) {
        index += ((element % count) * perAxis + (point % perAxis)) * strides[axis];
        [element, point] = [Math.floor(element / count), Math.floor(point / perAxis)];
      }
      lattice[index] = values[i];
    }
  });
  return lattice;
}

/** The greatest share that a material has of any block of the lattice that is `width` points wide. */
function* fullestBlock(lattice: Float64Array, material: number, counts: number[], width: number): Task<number> {
  const sums = Uint16Array.from(lattice, (value) => Number(value === material));
  const widths = counts.map((count) => Math.min(width, count));
  for (const [axis, stride] of stridesOf(counts).entries()) {
    yield* inSlices(sums.length, (from, to) => {
      for (let i = from; i < to; i++) {
        const reach = Math.min(widths[axis], counts[axis] - (Math.floor(i / stride) % counts[axis]));
        for (let k = 1; k < reach; k++) sums[i] += sums[i + k * stride];
      }
    });
  }
  return sums.reduce((most, sum) => Math.max(most, sum), 0) / productOf(widths);
}

function finerMesh({ model }: Lowering, { family, grid }: Mesh, factor: number): Fix[] {
  const elements = grid.resolution.map((count) => Math.ceil((count * factor) / 4) * 4);
  const inputs = { resolution: `(${elements.join(', ')})` };
  const isInModel = model.nodes.some(({ name }) => name === family);
  return isInModel ? [{ label: `Use a mesh of ${elements.join(' × ')} elements`, node: family, inputs }] : [];
}

function* thinIn(lowering: Lowering, node: string, index: Fn, mesh: Mesh): Task<Problem[]> {
  const { grid } = mesh;
  const { values, errors } = yield* evaluate(index.parts, volumeQuadrature(grid));
  // Samples that owe nothing to the elements find a material that lies wholly between their Gauss points.
  const own = index.swarm && lowering.lower(node, siteOf(index.swarm)).value;
  const samples = yield* own?.kind === 'function' && index.swarm
    ? evaluate(own.parts, index.swarm)
    : evaluate(index.parts, surveyOf(grid));
  const materials = new Set([...new Set(values), ...new Set(samples.codes ? [] : samples.values)]);
  if (errors.length > 0 || materials.size > MOST_MATERIALS) return [];

  const perAxis = 2 * grid.order + 1;
  const lattice = yield* asLattice(values, grid, perAxis);
  const counts = grid.resolution.map((count) => count * perAxis);
  const problems: Problem[] = [];
  for (const material of materials) {
    const share = yield* fullestBlock(lattice, material, counts, 2 * perAxis);
    if (share > FULL) continue;
    const label = index.categories?.find(({ value }) => value === material)?.label ?? `material ${material}`;
    const fault =
      share === 0
        ? 'is so thin that the solver misses it altogether'
        : 'is nowhere two elements thick, so its flow is not resolved';
    const fixes = finerMesh(lowering, mesh, Math.min(4, 1.25 / share));
    problems.push({ node, severity: 'warning', code: 'thin-material', message: `"${label}" ${fault}`, fixes });
  }
  return problems;
}

/** Looks at each index of materials that a flow reads: one with names, or else a whole number on a swarm. */
export function* thinMaterials(lowering: Lowering, systems: readonly LoweredSystem[]): Task<Problem[]> {
  const { model, root } = lowering;
  const indices = systems.flatMap(({ value, instance }) => {
    const [unknown] = value?.unknowns ?? [];
    const owner = root.nodes.get(instance.owner);
    if (!owner || !(unknown?.size > 1)) return [];
    const found = upstreamOf(model.nodes, [owner]).flatMap((node) => {
      const { stores, hasMaterials } = capabilitiesOf(node);
      const index =
        stores === 'particle' || hasMaterials ? lowering.lower(node.name, gaussSite(unknown.mesh)).value : undefined;
      const isIndex = index?.kind === 'function' && index.type === 'int' && index.parts.length === 1;
      return isIndex ? [{ node: node.name, index, mesh: unknown.mesh }] : [];
    });
    const named = found.filter(({ index }) => index.categories);
    return named.length > 0 ? named : found;
  });
  const problems: Problem[] = [];
  for (const { node, index, mesh } of distinctBy(indices, (each) => each.node))
    problems.push(...(yield* thinIn(lowering, node, index, mesh)));
  return problems;
}
