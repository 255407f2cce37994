import { AXES } from '../../../base/model/names.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayOf, countNum, offsets, steps, stridesOf } from '../core/arrays.ts';
import { computed, dataSym, isUniform, storedNums } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { append, itemsOf } from '../core/items.ts';
import {
  callValue,
  changing,
  memberOf,
  Namespace,
  native,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { arithmetic, doubleTerm, toNum, wholeOf } from '../core/numbers.ts';
import { conditional, isGenerated, isKind, joined, sym, type Operand, type Sym } from '../core/terms.ts';
import {
  int,
  list,
  Num,
  numOf,
  PyObject,
  refuseValue,
  Seq,
  textOf,
  Unknown,
  type NumType,
  type PyValue,
} from '../core/values.ts';
import { saving } from '../library/files.ts';
import { indicesOf } from '../library/iteration.ts';
import { loadRows } from './checkpoints.ts';
import { integral } from './function.ts';
import { IndexSet } from './index-set.ts';
import { PointSet } from './point-set.ts';
import { Variable } from './variable.ts';

const staysWithNodes = (num: Num): boolean => isUniform(num) || isKind(num.term, 'membership');

export class Mesh extends PointSet {
  readonly typeName: string;
  readonly #given: Members;
  readonly #parent?: Mesh;
  readonly #sets = new Map<string, PyValue>();
  readonly #timeLoops = this.ctx.phase.timeLoops;
  readonly #hooks = { pre: list([]), post: list([]) };
  #inner?: Mesh;

  /** `given` is what it was made from, as a script may ask for it again. */
  constructor(ctx: SceneContext, node: Sym, dimension: number, given: Members, parent?: Mesh) {
    super(ctx, 'mesh', dimension);
    this.typeName = parent ? 'FeMesh' : 'FeMesh_Cartesian';
    this.#given = given;
    this.#parent = parent;
    this.start(node);
  }

  /** Arrays keep their values node for node, so those that depend on position are stored on the mesh as it was. */
  #keepValues(): void {
    const { ctx } = this;
    const stored = (nums: Num[], type: NumType): Num[] =>
      storedNums(
        sym('meshVariable', { mesh: this.sym(), value: joined(nums.map(doubleTerm)) }),
        nums.length,
        type,
        this,
      );
    // A mask and what it picked must still be seen to belong together.
    const masks = new Map<Num, Num>();
    const keptMask = (mask: Num): Num => {
      if (!masks.has(mask)) masks.set(mask, staysWithNodes(mask) ? mask : stored([mask], 'bool')[0]);
      return masks.get(mask) as Num;
    };
    for (const buffer of this.buffers) {
      ctx.budget.spend(1);
      const nums = buffer.cells.map((cell) => (typeof cell === 'number' ? numOf(cell, buffer.type) : cell));
      if (buffer === this.coordinates.buffer || nums.every(staysWithNodes) || nums[0].rowOf) continue;
      const kept = buffer.type === 'bool' ? nums.map(keptMask) : stored(nums, buffer.type);
      kept.forEach((num, i) => ctx.undoLog.set(buffer, i, num));
    }
    this.keepParts(keptMask);
  }

  #move(node: Sym): void {
    if (!this.ctx.scene.admits(this.#timeLoops, 'moves the mesh')) return;
    this.#keepValues();
    this.become(node);
    if (this.#inner) this.#inner.#move(sym('submesh', { mesh: node }));
  }

  override hold(): Sym {
    this.#inner?.hold();
    return super.hold();
  }

  #moveInRun(wanted: Operand): void {
    const { timeline } = this.ctx;
    const [mesh, when] = [this.sym(), timeline.pass?.condition];
    const moved = timeline.atPoints(wanted, mesh);
    const position = when === undefined ? moved : conditional([[when, moved]], sym('input'));
    timeline.perform({ role: 'sets', owner: this }, [this], () =>
      sym('moveMesh', { mesh, position }, { hint: 'move_mesh' }),
    );
  }

  #reset(): void {
    const mesh = this.sym();
    if (this.isInRun && isGenerated(mesh)) this.#moveInRun(sym('input'));
    else if (this.isInRun) this.ctx.timeline.leaveOut('the reset of a mesh that starts deformed');
    else if (!isGenerated(mesh)) this.#move(sym('reset', { mesh }));
  }

  /** Where it is not known where the nodes go, the regular mesh may do. */
  #deform(position: Operand): void {
    if (this.isInRun) return this.#moveInRun(position);
    const parts = isKind(position, 'vector') ? Object.values(position.inputs) : [position];
    parts.forEach((part, axis) => {
      const place = parts.length > 1 ? AXES[axis] : `(${AXES.slice(0, this.dimension).join(', ')})`;
      if (isKind(part, 'unknown') && part.settings) part.settings.offer = `Leave the nodes where they are: ${place}`;
    });
    this.#move(sym('deform', { mesh: this.sym(), position }, { kind: 'deformed', standIn: this.sym() }));
  }

  #load(file: PyValue): void {
    const { ctx } = this;
    const block = ctx.diagnostics.attempt(() => loadRows(ctx, file));
    if (block instanceof Unknown) return this.#deform(block.placeholder());
    const now = ctx.diagnostics.attempt(() => ctx.evaluator.values(sym('input'), this.sym()));
    const isUnmoved =
      now instanceof Float64Array &&
      now.length === block.values.length &&
      now.every((x, i) => Math.abs(x - block.values[i]) <= 1e-14 * Math.abs(x));
    if (!isUnmoved) this.#deform(dataSym(ctx, block.values, block.columns, block.source));
  }

  #specialSets(): PyObject {
    const item = (key: PyValue): PyValue => {
      const own = this.#sets.get(textOf(key));
      if (own === undefined) return IndexSet.special(this.ctx, this, textOf(key));
      return own instanceof PyObject && own.call ? callValue(this.ctx, own, this) : own;
    };
    const setItem = (key: PyValue, value: PyValue): void => this.ctx.undoLog.set(this.#sets, textOf(key), value);
    return Object.assign(new Namespace('dict', { keys: passedOver('output') }), { item, setItem });
  }

  /** The numbers of each element's nodes. */
  #elementNodes(): PyValue {
    const { ctx } = this;
    if (this.#parent) return ctx.diagnostics.unknown("a submesh's elements are not read");
    const order = this.#given.elementType === 'Q2' ? 2 : 1;
    const counts = itemsOf(ctx, this.attribute('elementRes') ?? null)
      .map((count) => wholeOf(ctx, count))
      .toReversed();
    const strides = stridesOf(counts.map((count) => order * count + 1));
    const axes = [
      ...counts.map((count, i) => steps(count, order * strides[i])),
      ...strides.map((stride) => steps(order + 1, stride)),
    ];
    return arrayOf('int', offsets(ctx, axes), [productOf(counts), (order + 1) ** counts.length]);
  }

  #submesh(): Mesh {
    const node = sym('submesh', { mesh: this.sym() }, { hint: 'submesh' });
    return (this.#inner ??= new Mesh(this.ctx, node, this.dimension, this.#given, this));
  }

  override escapeTo(unknown: Unknown): void {
    if (!this.#parent && !this.isMoving) this.#deform(unknown.placeholder());
  }

  /** Runs a `deform_mesh` block between the functions that the script has asked for before and after it. */
  #deformation(): PyObject {
    const moving = this.moving(({ nums }) => this.#deform(joined(nums.map(({ term }) => term))));
    const run = (hooks: Seq): void => hooks.items.forEach((hook) => callValue(this.ctx, hook));
    const within = <T>(body: (entered: PyValue) => T): T => {
      run(this.#hooks.pre);
      const result = moving.within?.(body) as T;
      run(this.#hooks.post);
      return result;
    };
    return Object.assign(new Namespace('context manager', {}), { within });
  }

  addVariable(size: PyValue): Variable {
    return new Variable(this.ctx, 'MeshVariable', this, wholeOf(this.ctx, size, computed), 'double');
  }

  protected override members(): Members {
    const { ctx } = this;
    const elements = (): PyValue =>
      itemsOf(ctx, memberOf(this.#given, 'elementRes') ?? null)
        .map(toNum)
        .reduce((a, b) => arithmetic(ctx, '*', a, b));

    return {
      ...this.#given,
      ...withAliases({
        data: this.coordinates,
        dim: int(this.dimension),
        subMesh: () => this.#submesh(),
        generator: this,
        geometryMesh: this.#parent ?? this,
        specialSets: () => this.#specialSets(),
        'nodesLocal nodesGlobal nodesDomain': () => countNum(this.domain()),
        'elementsLocal elementsGlobal elementsDomain': elements,
        data_elgId: () => {
          ctx.budget.allocate(wholeOf(ctx, elements()));
          return arrayOf('int', steps(wholeOf(ctx, elements()), 1));
        },
        data_elementNodes: () => this.#elementNodes(),
        data_nodegId: () => Object.assign(indicesOf(this.domain()), { shape: [1] }),
        add_variable: native('nodeDofCount dataType', (size) => this.addVariable(size)),
        integrate: native('fn', (fn) => integral(ctx, fn, this)),
        deform_mesh: native('isRegular remainsRegular', () => this.#deformation()),
        reset: native('', () => this.#reset()),
        load: changing(
          native('filename', (file) => this.#load(file)),
          this,
        ),
        add_pre_deform_function: native('function', (hook) => append(ctx, this.#hooks.pre, hook)),
        add_post_deform_function: native('function', (hook) => append(ctx, this.#hooks.post, hook)),
        save: () => saving(ctx, this.coordinates),
      }),
    };
  }
}

export const meshOf = (value: PyValue): Mesh => (value instanceof Mesh ? value : refuseValue(value, 'a mesh'));
