import { ModelError } from '../../../base/model/problem.ts';
import { counted } from '../../../base/util/wording.ts';
import { arrayOf } from '../core/arrays.ts';
import { countOf, numsFromRows, storedNums } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { fill } from '../core/indexing.ts';
import { changing, native, NO_OP, passedOver, withAliases, type Members } from '../core/natives.ts';
import { converted, doubleTerm, retyped } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import {
  clausesOf,
  isConditional,
  isKind,
  isSym,
  joined,
  reference,
  sym,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import {
  int,
  Num,
  PyError,
  type NdArray,
  type Place,
  type PyObject,
  type PyValue,
  type Unknown,
} from '../core/values.ts';
import { saving } from '../library/files.ts';
import { interpolated, loadRows, regularMeshOf } from './checkpoints.ts';
import { Fn } from './function.ts';

type TypeName = 'MeshVariable' | 'SwarmVariable';

const STORAGE = ['double', 'float', 'int', 'long', 'short', 'char'];

/** The test of a choice between a value on an index set and another elsewhere. */
function setTest(term: Operand): Sym | undefined {
  const test = isSym(term) && isConditional(term) && term.rows?.length === 1 ? clausesOf(term)[0][0] : undefined;
  return isKind(test, 'membership') ? test : undefined;
}

export const gradientOf = (value: Operand): Sym => sym('gradient', { value }, { kind: 'derived' });

/** Values that were last set on index sets are the rows of a mesh variable. */
function withSetRows(mesh: Sym, contents: Operand[]): Sym {
  const rows: Record<string, Operand>[] = [];
  let parts = contents;
  for (let test = parts.map(setTest).find(Boolean); test; test = parts.map(setTest).find(Boolean)) {
    const taking = (socket: string): Operand[] =>
      parts.map((part) => (setTest(part) === test ? (part as Sym).inputs[socket] : part));
    rows.push({ on: test.inputs.set, is: joined(taking('then.r1')) });
    parts = taking('otherwise');
  }
  const inputs = { mesh, value: joined(parts) };
  return rows.length > 0 ? withRows('meshVariable', rows.toReversed(), inputs) : sym('meshVariable', inputs);
}

/** A mesh variable or a swarm variable. Its contents are an array of one row, which stands for all its points. */
export class Variable extends Fn {
  override readonly typeName: TypeName;
  readonly data: NdArray;
  readonly owner: Place & PyObject;
  /** The function that a solver would project onto it. */
  projects?: Fn;
  /** What a figure shows in its place: the same numbers, with their units. */
  shownAs?: PyValue;
  readonly #storage: string;
  /** Its first zeros, once they are marked. */
  readonly #blanks = new WeakSet<Num>();
  /** How many time loops had gone by when it was last written. */
  #timeLoops = 0;
  #last?: { key: unknown[]; node: Sym };

  constructor(ctx: SceneContext, typeName: TypeName, owner: Place & PyObject, size: number, storage: string) {
    super(ctx, 0);
    if (!STORAGE.includes(storage)) throw new PyError('ValueError', `a variable cannot be of the type ${storage}`);
    if (!(size >= 1 && size <= 1000)) throw new ModelError(`a variable of ${size} numbers is not read`);
    this.typeName = typeName;
    this.owner = owner;
    this.#storage = typeName === 'MeshVariable' ? 'double' : storage;
    this.term = reference(() => this.#current());
    this.data = arrayOf(/double|float/.test(this.#storage) ? 'float' : 'int', Array<number>(size).fill(0), [size], {
      place: owner,
    });
    this.data.buffer.convert = (num) => this.#stored(num);
    this.data.buffer.admits = () => this.#admits();
    ctx.scene.add(this);
  }

  get isSet(): boolean {
    return this.data.buffer.cells.some((cell) => typeof cell !== 'number' && !this.#blanks.has(cell));
  }

  /** Whether it is 0 everywhere, or is a vector that is set only on walls, as a velocity is before a solver. */
  get isBlank(): boolean {
    const inside = (term: Operand): Operand =>
      isKind(term, 'unsolved')
        ? inside(term.inputs.value)
        : setTest(term)
          ? inside((term as Sym).inputs.otherwise)
          : term;
    const isZero = ({ value, term }: Num): boolean => value === 0 || (this.data.shape[0] > 1 && inside(term) === 0);
    return this.data.nums.every(isZero);
  }

  get name(): string | undefined {
    return (this.term as Sym).hint;
  }

  /** Marks its numbers as those from before a solver, so that what is made from them can be told. */
  markUnsolved(): void {
    const { buffer, nums } = this.data;
    const wasSet = this.isSet;
    nums.forEach(({ type, value, term, place }, i) => {
      if (isKind(term, 'unsolved')) return;
      const marked = new Num(type, value, sym('double', { value: term }, { kind: 'unsolved' }), { place });
      if (!wasSet) this.#blanks.add(marked);
      this.ctx.undoLog.set(buffer, i, marked);
    });
  }

  /** What was set before the time loop is the initial state, whatever is done after it. */
  #admits(): boolean {
    if (this.isSet && !this.ctx.scene.admits(this.#timeLoops, 'changes a variable')) return false;
    this.#timeLoops = this.ctx.phase.timeLoops;
    return true;
  }

  #onSwarm(value: Operand): Sym {
    const settings = { type: this.#storage, nearest: true };
    return sym('swarmVariable', { swarm: this.owner.sym(), value }, { settings });
  }

  /** A number as it reads back once it has been stored. */
  #stored(num: Num): Num {
    const { type } = this.data.buffer;
    if (this.#storage === 'double' || num.type !== 'float') return retyped(num, type);
    if (num.value !== undefined && type === 'int') return converted(this.ctx, num, type);
    if (num.value !== undefined) return new Num(type, Math.fround(num.value), num.term);
    const rounded = sym('double', { value: this.#onSwarm(num.term) }, { kind: 'rounded' });
    return new Num(type, undefined, rounded, { place: this.owner });
  }

  /** What a number was before it was rounded, where storing it here rounds it alike. */
  #unrounded(part: Operand): Operand {
    const stored = isKind(part, 'rounded') ? (part.inputs.value as Sym) : undefined;
    return stored?.settings?.type === this.#storage ? stored.inputs.value : part;
  }

  #current(): Sym {
    const place = this.owner.sym();
    const parts = this.data.nums.map(doubleTerm).map((part) => (isKind(part, 'unsolved') ? part.inputs.value : part));
    const key = [place, ...parts];
    if (this.#last?.key.every((part, i) => part === key[i])) return this.#last.node;
    const node =
      this.typeName === 'MeshVariable'
        ? withSetRows(place, parts)
        : this.#onSwarm(joined(parts.map((part) => this.#unrounded(part))));
    Object.assign(node, { kind: 'variable', hint: this.name, isBlank: this.isBlank });
    this.#last = { key, node };
    return node;
  }

  #load(file: PyValue, interpolates: PyValue): PyValue {
    const { ctx, data, owner } = this;
    const saved = loadRows(ctx, file);
    const { values, columns, source } = saved;
    const count = values.length / columns;
    if (columns !== data.shape[0])
      throw new ModelError(`${source} has ${columns} numbers a point, and the variable has ${data.shape[0]}`);
    const wanted = owner.sym().kind === 'unknown' ? count : countOf(ctx, { place: owner });
    if (count !== wanted && isTrue(ctx, interpolates))
      return arrayOf('float', storedNums(interpolated(ctx, saved), columns, 'float', owner), data.shape, data.over);
    if (count !== wanted)
      throw new ModelError(`${source} has ${counted(count, 'row')}, but the variable has ${counted(wanted, 'point')}`);
    const { type } = data.buffer;
    return arrayOf(type, numsFromRows(ctx, values, columns, type, owner, source), data.shape, data.over);
  }

  override contents(): PyValue[] {
    return [this.data];
  }

  override escapeTo(unknown: Unknown): void {
    fill(this.ctx, this.data, unknown);
  }

  protected override members(): Members {
    const { ctx, data, owner } = this;
    const load = (file: PyValue, interpolates: PyValue): void =>
      fill(
        ctx,
        data,
        ctx.diagnostics.attempt(() => this.#load(file, interpolates)),
      );
    const copy = native('deepcopy', (isDeep) => {
      const made = new Variable(ctx, this.typeName, owner, data.shape[0], this.#storage);
      if (isDeep === true) fill(ctx, made.data, data);
      return made;
    });
    return {
      ...super.members(),
      ...withAliases({
        'mesh swarm': owner,
        'nodeDofCount count': int(data.shape[0]),
        dataType: this.#storage,
        data_shadow: () => arrayOf(data.buffer.type, [], [0, data.shape[0]]),
        'fn_gradient gradientFn': () => new Fn(ctx, gradientOf(this.term)),
        load: changing(
          this.typeName === 'MeshVariable'
            ? native('filename interpolate', load)
            : native('filename collective', (file) => load(file, null)),
          this,
        ),
        copy: copy,
        syncronise: NO_OP,
        save: () => saving(ctx, data, regularMeshOf(ctx, owner)),
        xdmf: () => passedOver('output'),
      }),
    };
  }

  override attribute(name: string): PyValue | undefined {
    // A loop asks for it at every point, and the table of members is slow to make.
    return name === 'data' ? this.data : super.attribute(name);
  }

  override setAttribute(name: string, value: PyValue): void {
    if (name === 'data' && value !== this.data)
      throw new PyError('AttributeError', 'data cannot be replaced: write data[:] = ...');
    if (name !== 'data') super.setAttribute(name, value);
  }
}
