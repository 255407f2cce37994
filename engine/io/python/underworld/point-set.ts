import { arrayOf } from '../core/arrays.ts';
import type { SceneContext } from '../core/context.ts';
import { memberOf, Namespace, type Members } from '../core/natives.ts';
import { doubleTerm } from '../core/numbers.ts';
import { componentsOf, joined, positionParts, sym, type Operand, type Sym } from '../core/terms.ts';
import type { Stateful } from '../core/timeline.ts';
import {
  NdArray,
  Num,
  Unknown,
  PyError,
  PyObject,
  type ArrayStore,
  type Cell,
  type Domain,
  type Place,
  type PyValue,
} from '../core/values.ts';
import { Fn, PlaceObject } from './function.ts';

const MOST_LINKED_MOVES = 12;

/** What a mesh and a swarm share: points, with coordinates that a script can read. */
export abstract class PointSet extends PlaceObject implements Place, Stateful {
  readonly dimension: number;
  readonly buffers: ArrayStore[] = [];
  readonly parts = new Set<Domain>();
  readonly coordinates: NdArray;
  protected readonly ctx: SceneContext;
  /** Holds its node in a slot, so that what a time loop does to it is taken back. */
  override readonly slots = new Map<string, PyValue>();
  /** What a script has hung on it, and settings that matter only in parallel. */
  readonly #own = new Map<string, PyValue>();
  readonly #kind: 'mesh' | 'swarm';
  #name?: string;
  readonly #often: Record<string, PyValue | undefined> = {};
  #first?: Sym;
  /** How often loops have written its coordinates. */
  #moves = 0;
  protected isMoving = false;
  /** Its coordinates as they were last read for an action. */
  #held: Cell[] = [];

  constructor(ctx: SceneContext, kind: 'mesh' | 'swarm', dimension: number) {
    super();
    this.ctx = ctx;
    this.#kind = kind;
    this.dimension = dimension;
    this.coordinates = arrayOf('float', this.restingCells(), [dimension], { place: this });
    this.coordinates.buffer.convert = (num) => {
      // Nodes that are moved a column at a time would make a function of position too long to read or to compute.
      const isColumnByColumn =
        this.isMoving && ctx.flow.isIn('loop') && !ctx.flow.isIn('symbolicLoop') && ++this.#moves > MOST_LINKED_MOVES;
      if (isColumnByColumn) ctx.flow.unroll(this);
      if (this.isMoving) return new Num('float', num.value, doubleTerm(num), { place: num.place });
      throw new PyError('ValueError', `coordinates can be changed only inside deform_${kind}()`);
    };
  }

  restingCells(): Num[] {
    return positionParts(this.dimension).map((part) => new Num('float', undefined, part, { place: this }));
  }

  hold(): Sym {
    const [{ timeline, undoLog }, place] = [this.ctx, this.sym()];
    const parts = componentsOf(timeline.reading(sym('input'), place), this.dimension);
    this.#held = parts.map((part) => new Num('float', undefined, part, { place: this }));
    this.#held.forEach((cell, axis) => undoLog.set(this.coordinates.buffer, axis, cell));
    return place;
  }

  /** The two sides of an `if` leave a choice between readings, where the latest will do. */
  flush(): void {
    const { buffer } = this.coordinates;
    if (this.isMoving || this.#held.every((cell, axis) => cell === buffer.cells[axis])) return;
    this.#held.forEach((cell, axis) => this.ctx.undoLog.set(buffer, axis, cell));
  }

  /** Whether this is the time loop, and it was there before. */
  protected get isInRun(): boolean {
    return Boolean(this.ctx.timeline.pass?.held.has(this));
  }

  protected become(node: Sym | Unknown): void {
    if (!(node instanceof Unknown)) node.hint ??= this.#name;
    // The old ones remember their numbers.
    if (!this.isMoving)
      this.restingCells().forEach((cell, axis) => this.ctx.undoLog.set(this.coordinates.buffer, axis, cell));
    this.ctx.undoLog.set(this.slots, 'node', node instanceof Unknown ? node : new Fn(this.ctx, node));
  }

  /** Before the points move: what a test of position picked stays picked. `kept` gives the test as it holds now. */
  protected keepParts(kept: (mask: Num) => Num): void {
    for (const part of this.parts) {
      this.ctx.budget.spend(1);
      const slot = { get: () => part.mask, set: (_key: unknown, mask: Num) => (part.mask = mask) };
      this.ctx.undoLog.set(slot, 0, kept(part.mask as Num));
    }
  }

  /** Its first node, which no undoing takes away. */
  protected start(node: Sym): void {
    this.#first = node;
    this.slots.set('node', new Fn(this.ctx, node));
  }

  override sym(): Sym {
    const held = this.slots.get('node');
    if (!(held instanceof Unknown)) return (held as Fn).term as Sym;
    return Object.assign(held.placeholder(this.#kind), { standIn: this.#first });
  }

  override suggestName(name: string): void {
    this.#name ??= name;
    this.sym().hint ??= name;
  }

  override domain(): Domain {
    return { place: this };
  }

  get movingTo(): Operand | undefined {
    return this.isMoving ? joined(this.coordinates.nums.map(({ term }) => term)) : undefined;
  }

  /** Runs the body of `deform_mesh` or `deform_swarm`, and hands the new coordinates to `move` if it changed them. */
  protected moving(move: (position: NdArray) => void): PyObject {
    const within = <T>(body: (entered: PyValue) => T): T => {
      const { buffer, shape, over } = this.coordinates;
      const before = [...buffer.cells];
      // If the block is stopped half way, where the points are counts among what it changed.
      this.ctx.undoLog.set(this.slots, 'node', this.slots.get('node'));
      this.isMoving = true;
      this.#moves = 0;
      let result: T;
      try {
        result = body(null);
      } finally {
        this.isMoving = false;
      }
      const after = [...this.coordinates.cells];
      before.forEach((cell, axis) => this.ctx.undoLog.set(buffer, axis, cell));
      if (after.some((cell, axis) => cell !== before[axis])) move(arrayOf('float', after, shape, over));
      return result;
    };
    return Object.assign(new Namespace('context manager', {}), { within });
  }

  protected abstract members(): Members;

  override attribute(name: string): PyValue | undefined {
    // A loop asks for these at every point, and the table of members is slow to make.
    if (name === 'data' || name === 'particleCoordinates')
      return (this.#often[name] ??= memberOf(this.members(), name));
    return this.#own.has(name) ? this.#own.get(name) : memberOf(this.members(), name);
  }

  override setAttribute(name: string, value: PyValue): void {
    if (!Object.hasOwn(this.members(), name)) this.ctx.undoLog.set(this.#own, name, value);
    else if (value !== this.attribute(name)) throw new PyError('AttributeError', `${name} cannot be replaced`);
  }
}
