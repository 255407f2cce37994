import { storeData } from '../../../base/model/data.ts';
import { ModelError } from '../../../base/model/problem.ts';
import type { Json } from '../../../base/model/types.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayOf, countNum, steps, toArray } from '../core/arrays.ts';
import {
  columnOf,
  computed,
  isUniform,
  materialized,
  numsFromRows,
  valuesOf,
  warnOfFixedRows,
} from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { fill } from '../core/indexing.ts';
import { changing, moduleOf, native, NO_OP, passedOver, withAliases, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { isGenerated, reference, sym, type Operand, type Sym } from '../core/terms.ts';
import {
  list,
  NdArray,
  Num,
  PyObject,
  refuseValue,
  textOf,
  Unknown,
  type ArrayStore,
  type PyValue,
} from '../core/values.ts';
import { saving } from '../library/files.ts';
import { tableSetting } from '../library/tables.ts';
import { reasonOf } from '../reasons.ts';
import { loadRows } from './checkpoints.ts';
import { Fn } from './function.ts';
import type { Mesh } from './mesh.ts';
import { owningCells } from './owning-cells.ts';
import { PointSet } from './point-set.ts';
import { Variable } from './variable.ts';

export class Layout extends PyObject {
  readonly typeName = 'layout';
  readonly count: Operand;
  readonly settings: Record<string, Json>;

  constructor(count: Operand, settings: Record<string, Json>) {
    super();
    this.count = count;
    this.settings = settings;
  }
}

export class Swarm extends PointSet {
  readonly typeName = 'Swarm';
  readonly mesh: Mesh;
  readonly #identity: string;
  /** The points given so far. Nothing once it has been filled another way. */
  #given?: number[] = [];

  constructor(ctx: SceneContext, mesh: Mesh) {
    super(ctx, 'swarm', mesh.dimension);
    this.mesh = mesh;
    this.#identity = `swarm${ctx.scene.add(this)}`;
    this.start(this.#node('particles', { points: [] }));
  }

  #node(type: string, settings: Record<string, Json>, count?: Operand): Sym {
    const [mesh, name] = [this.mesh.sym(), this.#identity];
    const standIn = { ...sym('swarm', { mesh, count: 1 }, { settings: { layout: 'Gauss' } }), name };
    return sym(type, { mesh, count }, { kind: 'source', settings, name, standIn });
  }

  /** Fills it, or makes it unknown if that fails. */
  #fill(make: () => Sym): void {
    if (this.isInRun) return this.ctx.timeline.leaveOut('particles that the script itself adds or moves');
    const node = this.ctx.diagnostics.attempt(make);
    if (node instanceof Unknown || isGenerated(node)) this.#given = undefined;
    this.become(node);
  }

  #populate(layout: PyValue): Sym {
    if (this.#given?.length !== 0) throw new ModelError('a swarm that is filled twice is not read');
    const { settings, count } = layout instanceof Layout ? layout : refuseValue(layout, 'a layout');
    return this.#node('swarm', settings, count);
  }

  #atPoints(points: NdArray): Sym {
    return this.#node('particles', { points: tableSetting(this.ctx, points) });
  }

  /** Particles that join those of a layout make all of them a table. */
  #listParticles(): void {
    const positions = this.#given ? undefined : this.#positions();
    if (!(positions instanceof Float64Array)) return;
    this.ctx.budget.allocate(positions.length);
    this.#given = Array.from(positions);
    warnOfFixedRows(this.ctx);
  }

  /** Gives each point's index among the particles, or −1 if it is outside the mesh. */
  #add(given: PyValue): PyValue {
    const { ctx, dimension } = this;
    if (this.isInRun) this.#fill(() => this.sym());
    if (this.isInRun) return new Unknown('the particles that a time loop adds are not known', true);
    this.#listParticles();
    const first = this.#given?.length ?? 0;
    const held = first > 0 ? this.#varying().map((array) => [array, valuesOf(ctx, array)] as const) : [];
    this.#fill(() => {
      if (given instanceof Unknown) given.refuse();
      if (!this.#given) throw new ModelError('particles are added to others that are not known');
      const points = materialized(ctx, toArray(ctx, given));
      if (points.shape[1] !== dimension) throw new ModelError(`each particle needs ${dimension} coordinates`);
      this.#given = this.#given.concat(valuesOf(ctx, points));
      return this.#atPoints(
        first === 0 ? points : arrayOf('float', this.#given, [this.#given.length / dimension, dimension]),
      );
    });
    const all = this.#given;
    if (!all) return new Unknown('the particles are not known');
    const kept = this.#positions();
    if (kept instanceof Unknown) return kept;
    for (const [array, values] of held) {
      const shape = [kept.length / dimension, array.shape[0]];
      const padded = steps(productOf(shape), 1).map((i) => values[i] ?? 0);
      fill(ctx, array, arrayOf(array.buffer.type, padded, shape));
    }
    const indices: number[] = [];
    for (let [at, next] = [0, 0]; at < all.length; at += dimension) {
      const isKept = all
        .slice(at, at + dimension)
        .every((x, axis) => Math.abs(x - kept[next * dimension + axis]) <= 1e-12 * Math.abs(x));
      indices.push(isKept ? next++ : -1);
    }
    return arrayOf('int', indices.slice(first / dimension));
  }

  /** A mesh that is unknown or too large has an error of its own, so none is reported here. */
  #positions(): Float64Array | Unknown {
    try {
      return this.ctx.evaluator.values(sym('input'), this.sym());
    } catch (error) {
      return new Unknown(reasonOf(error), true);
    }
  }

  #load(file: PyValue): Sym {
    const { source, columns, values } = loadRows(this.ctx, file);
    this.#given = undefined;
    return this.#node('particles', { points: storeData(this.ctx.evaluator.model.data, { source, columns, values }) });
  }

  /** The contents of its variables, and perhaps of named arrays, where those differ from particle to particle. */
  #varying(withArrays = false): NdArray[] {
    const isKept = ({ convert, hint, cells: [first] }: ArrayStore): boolean =>
      Boolean(convert || (withArrays && hint && first instanceof Num && !first.rowOf));
    return this.buffers
      .filter((buffer) => isKept(buffer) && buffer !== this.coordinates.buffer && !buffer.cells.every(isUniform))
      .map((buffer) => new NdArray(buffer, [buffer.cells.length], this.domain()));
  }

  /** No node moves particles, so they and their values become data. */
  #moved(position: NdArray): Sym {
    const { ctx } = this;
    const points = materialized(ctx, position);
    for (const array of this.#varying(true)) fill(ctx, array, materialized(ctx, array));
    this.keepParts((mask) => numsFromRows(ctx, columnOf(ctx, mask, this), 1, 'bool', this)[0]);
    warnOfFixedRows(ctx);
    this.#given = undefined;
    return this.#atPoints(points);
  }

  override escapeTo(unknown: Unknown): void {
    if (this.ctx.phase.timeLoops === 0) this.#fill(() => unknown.refuse());
  }

  addVariable(type: PyValue, size: PyValue): Variable {
    return new Variable(this.ctx, 'SwarmVariable', this, wholeOf(this.ctx, size, computed), textOf(type).toLowerCase());
  }

  protected override members(): Members {
    return withAliases({
      data: this.coordinates,
      particleCoordinates: () => new Fn(this.ctx, sym('input'), { data: this.coordinates, save: passedOver('output') }),
      mesh: this.mesh,
      owningCell: () => moduleOf('owningCell', { data: owningCells(this.ctx, this.mesh, this) }),
      variables: () => list(this.ctx.scene.objects.filter((made) => made instanceof Variable && made.owner === this)),
      'particleLocalCount particleGlobalCount': () => countNum(this.domain()),
      add_variable: native('dataType count', (type, size) => this.addVariable(type, size)),
      populate_using_layout: changing(
        native('layout', (layout) => this.#fill(() => this.#populate(layout))),
        this,
      ),
      add_particles_with_coordinates: changing(
        native('coordinatesArray', (points) => this.#add(points)),
        this,
      ),
      load: changing(
        native('filename collective try_optimise verbose', (file) => this.#fill(() => this.#load(file))),
        this,
      ),
      deform_swarm: native('**', () => this.moving((position) => this.#fill(() => this.#moved(position)))),
      _voronoi_swarm: () => new Voronoi(this.ctx, this),
      'update_particle_owners shadow_particles_fetch': NO_OP,
      save: () => saving(this.ctx, this.coordinates),
    });
  }
}

export class Voronoi extends PointSet {
  readonly typeName = 'VoronoiIntegrationSwarm';
  readonly #swarm: Swarm;

  constructor(ctx: SceneContext, swarm: Swarm) {
    super(ctx, 'swarm', swarm.dimension);
    this.#swarm = swarm;
    this.start(sym('voronoi'));
  }

  override sym(): Sym {
    return this.ctx.scene.binder.reuse(super.sym(), sym('voronoi', { swarm: this.#swarm.sym() }));
  }

  protected override members(): Members {
    return { repopulate: NO_OP, particleLocalCount: () => countNum(this.domain()) };
  }
}

export const swarmOf = (value: PyValue): Swarm => (value instanceof Swarm ? value : refuseValue(value, 'a swarm'));

/** A swarm that a solver is given, if any, which may yet be filled. */
export function swarmTerm(value: PyValue): Operand | undefined {
  if (value instanceof Unknown) return value.placeholder('swarm');
  const swarm = value === null ? undefined : swarmOf(value);
  return swarm && reference(() => swarm.sym());
}
