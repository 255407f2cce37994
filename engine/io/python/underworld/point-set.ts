import { arrayOf } from '../core/arrays.ts';
import { memberOf, Namespace, type Members } from '../core/natives.ts';
import { doubleTerm } from '../core/numbers.ts';
import { Run } from '../core/run.ts';
import { joined, positionParts, type Operand, type Sym } from '../core/terms.ts';
import {
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  type ArrayStore,
  type Domain,
  type Place,
  type Value,
} from '../core/values.ts';
import { Fn, Located } from './function.ts';

const MOST_LINKED_MOVES = 12;

/** What a mesh and a swarm share: points, with coordinates that a script can read. */
export abstract class PointSet extends Located implements Place {
  readonly dimension: number;
  readonly buffers: ArrayStore[] = [];
  readonly parts = new Set<Domain>();
  readonly coordinates: NdArray;
  protected readonly run: Run;
  /** Holds its node in a slot, so that what a time loop does to it is taken back. */
  readonly #state = new Map<string, Value>();
  /** What a script has hung on it, and settings that matter only in parallel. */
  readonly #own = new Map<string, Value>();
  readonly #kind: 'mesh' | 'swarm';
  #name?: string;
  readonly #often: Record<string, Value | undefined> = {};
  #first?: Sym;
  /** How often loops have written its coordinates. */
  #moves = 0;
  protected isMoving = false;

  constructor(run: Run, kind: 'mesh' | 'swarm', dimension: number) {
    super();
    this.run = run;
    this.#kind = kind;
    this.dimension = dimension;
    this.coordinates = arrayOf('float', this.restingCells(), [dimension], { place: this });
    this.coordinates.buffer.convert = (num) => {
      // Nodes that are moved a column at a time would make a function of position too long to read or to compute.
      const isColumnByColumn =
        this.isMoving && run.depth.loops > 0 && run.depth.walks === 0 && ++this.#moves > MOST_LINKED_MOVES;
      if (isColumnByColumn) run.countOff(this);
      if (this.isMoving) return new Num('float', num.value, doubleTerm(num), { place: num.place });
      throw new PyError('ValueError', `coordinates can be changed only inside deform_${kind}()`);
    };
  }

  restingCells(): Num[] {
    return positionParts(this.dimension).map((part) => new Num('float', undefined, part, { place: this }));
  }

  protected become(node: Sym | Opaque): void {
    if (!(node instanceof Opaque)) node.hint ??= this.#name;
    // The old ones remember their numbers.
    if (!this.isMoving)
      this.restingCells().forEach((cell, axis) => this.run.journal.set(this.coordinates.buffer, axis, cell));
    this.run.journal.set(this.#state, 'node', node instanceof Opaque ? node : new Fn(this.run, node));
  }

  /** Before the points move: what a test of position picked stays picked. `kept` gives the test as it holds now. */
  protected keepParts(kept: (mask: Num) => Num): void {
    for (const part of this.parts) {
      this.run.spend(1);
      const slot = { get: () => part.mask, set: (_key: unknown, mask: Num) => (part.mask = mask) };
      this.run.journal.set(slot, 0, kept(part.mask as Num));
    }
  }

  /** Its first node, which no undoing takes away. */
  protected start(node: Sym): void {
    this.#first = node;
    this.#state.set('node', new Fn(this.run, node));
  }

  override sym(): Sym {
    const held = this.#state.get('node');
    if (!(held instanceof Opaque)) return (held as Fn).term as Sym;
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
    const within = <T>(body: (entered: Value) => T): T => {
      const { buffer, shape, over } = this.coordinates;
      const before = [...buffer.cells];
      // If the block is stopped half way, where the points are counts among what it changed.
      this.run.journal.set(this.#state, 'node', this.#state.get('node'));
      this.isMoving = true;
      this.#moves = 0;
      let result: T;
      try {
        result = body(null);
      } finally {
        this.isMoving = false;
      }
      const after = [...this.coordinates.cells];
      before.forEach((cell, axis) => this.run.journal.set(buffer, axis, cell));
      if (after.some((cell, axis) => cell !== before[axis])) move(arrayOf('float', after, shape, over));
      return result;
    };
    return Object.assign(new Namespace('context manager', {}), { within });
  }

  protected abstract members(): Members;

  override attribute(name: string): Value | undefined {
    // A loop asks for these at every point, and the table of members is slow to make.
    if (name === 'data' || name === 'particleCoordinates')
      return (this.#often[name] ??= memberOf(this.members(), name));
    return this.#own.has(name) ? this.#own.get(name) : memberOf(this.members(), name);
  }

  override setAttribute(name: string, value: Value): void {
    if (!Object.hasOwn(this.members(), name)) this.run.journal.set(this.#own, name, value);
    else if (value !== this.attribute(name)) throw new PyError('AttributeError', `${name} cannot be replaced`);
  }
}
