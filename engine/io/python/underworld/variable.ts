import { ModelError } from '../../../base/model/problem.ts';
import { counted } from '../../../base/util/wording.ts';
import { arrayOf } from '../core/arrays.ts';
import { countOf, numsFromRows, storedNums } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { fill } from '../core/indexing.ts';
import { changing, native, NO_OP, passedOver, withAliases, type Members } from '../core/natives.ts';
import { converted, doubleTerm, retyped } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import type { Pass } from '../core/pass.ts';
import { currentCallsIn, isResult, readingOf } from '../core/readings.ts';
import {
  componentsOf,
  conditional,
  isKind,
  joined,
  reference,
  sym,
  toDouble,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import type { Stateful } from '../core/timeline.ts';
import {
  int,
  Num,
  PyError,
  refuseValue,
  type Cell,
  type NdArray,
  type Place,
  type PyObject,
  type PyValue,
  type Unknown,
} from '../core/values.ts';
import { saving } from '../library/files.ts';
import type { Position } from '../syntax/tree.ts';
import { interpolated, loadRows, regularMeshOf } from './checkpoints.ts';
import { Fn } from './function.ts';
import { onSets, setTest, withSetRows } from './set-rows.ts';

type TypeName = 'MeshVariable' | 'SwarmVariable';

const STORAGE = ['double', 'float', 'int', 'long', 'short', 'char'];

export const gradientOf = (value: Operand): Sym => sym('gradient', { value }, { kind: 'derived' });

/** A mesh variable or a swarm variable. Its contents are an array of one row, which stands for all its points. */
export class Variable extends Fn implements Stateful {
  override readonly typeName: TypeName;
  readonly data: NdArray;
  readonly owner: Place & PyObject;
  /** The function that a solver would project onto it. */
  projects?: Fn;
  /** What a figure shows in its place: the same numbers, with their units. */
  shownAs?: PyValue;
  readonly #storage: string;
  /** Stands for the variable itself, as a system names it. */
  readonly identity = reference(() => this.#node());
  /** Its first zeros, once they are readings. */
  readonly #blanks = new WeakSet<Num>();
  /** The node that it is for as long as it holds just one of these terms. */
  readonly #held = new WeakMap<Sym, Sym>();
  /** What it held after its last action, and whether it has been written since. */
  #rest: Cell[] = [];
  #isWritten = false;
  #writtenAt?: Position;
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
    const { pass } = ctx.timeline;
    this.#rest = [...this.data.buffer.cells];
    pass?.scratch.add(this.#fromContents());
    pass?.held.set(this, this.#fromContents());
  }

  get isSet(): boolean {
    return this.data.buffer.cells.some((cell) => typeof cell !== 'number' && !this.#blanks.has(cell));
  }

  /** Whether it is 0 everywhere, or is a vector that is set only on walls, as a velocity is before a solver. */
  get isBlank(): boolean {
    const held = this.#held.get(this.whole as Sym);
    if (held) return held.kind === 'variable' && held.isBlank;
    const inside = (term: Operand): Operand => (setTest(term) ? inside((term as Sym).inputs.otherwise) : term);
    const isZero = ({ value, term }: Num): boolean => value === 0 || (this.data.shape[0] > 1 && inside(term) === 0);
    return this.data.nums.every(isZero);
  }

  get name(): string | undefined {
    return (this.term as Sym).hint;
  }

  /** What it holds, as one term. */
  get whole(): Operand {
    return joined(this.data.nums.map(doubleTerm));
  }

  #put(term: Operand): Num[] {
    const { buffer, shape } = this.data;
    const nums = componentsOf(term, shape[0]).map(
      (part) => new Num(buffer.type, undefined, part, { place: this.owner }),
    );
    nums.forEach((num, i) => this.ctx.undoLog.set(buffer, i, num));
    return nums;
  }

  hold(isChanged = false): Sym {
    const [node, wasSet] = [this.#node(), this.isSet];
    const value = this.#storage === 'double' ? node : toDouble(node);
    const reading = readingOf(value, this.ctx.timeline.moment, new Set([node]), true, this.owner.sym());
    this.#held.set(reading, node);
    const nums = this.#put(reading);
    if (!wasSet && !isChanged) for (const num of nums) this.#blanks.add(num);
    this.#rest = nums;
    this.#isWritten = false;
    return node;
  }

  /** Takes the values of a function that is a mesh variable already, and is that function until it is written again. */
  becomeField(field: Operand): void {
    const reading = this.ctx.timeline.reading(field, this.owner.sym()) as Sym;
    reading.hint ??= this.ctx.timeline.pass ? `${this.name ?? 'variable'}_projected` : this.name;
    this.#held.set(reading, reading);
    this.#put(reading);
    this.#isWritten = true;
  }

  flush(pass: Pass): void {
    const { ctx, data, owner } = this;
    const [isWritten, rest] = [this.#isWritten, this.#rest];
    this.#isWritten = false;
    if (rest.every((cell, i) => cell === data.buffer.cells[i])) return;
    // The two sides of an `if` leave a choice between readings, where the latest will do.
    if (!isWritten) return rest.forEach((cell, i) => ctx.undoLog.set(data.buffer, i, cell));
    const [variable, when] = [this.#node(), pass.condition];
    const { rows, base } = onSets(data.nums.map(doubleTerm));
    const isOnOneSet =
      rows.length === 1 &&
      when === undefined &&
      this.#held.get(base as Sym) === variable &&
      this.typeName === 'MeshVariable';
    const wanted = ctx.timeline.atPoints(isOnOneSet ? rows[0].is : this.whole, owner.sym());
    const value = when === undefined ? wanted : conditional([[when, wanted]], toDouble(variable));
    const node = sym(
      'update',
      { variable, value, on: isOnOneSet ? rows[0].on : undefined },
      { hint: `update_${this.name ?? 'variable'}` },
    );
    ctx.timeline.record({ role: 'sets', owner: this, node, changes: [variable], when }, this.#writtenAt);
    this.hold(true);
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
    this.#isWritten = true;
    this.#writtenAt = this.ctx.diagnostics.at;
    // In a time loop it is read again before the next statement.
    if (this.ctx.timeline.pass || this.#storage === 'double' || num.type !== 'float') return retyped(num, type);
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

  #current(): Operand {
    const { timeline, diagnostics } = this.ctx;
    const contents = this.whole;
    const held = timeline.pass ? undefined : this.#held.get(contents as Sym);
    const isLate = (call: Sym): boolean => isResult(call) && call.moment >= (timeline.run?.start ?? Infinity);
    if (held || !timeline.run || !currentCallsIn(contents).some(isLate)) return held ?? this.#node();
    // No variable can start as what a Run ends with.
    if (this.typeName === 'MeshVariable')
      diagnostics.warn(
        'this variable is filled after the time loop, so it is read as the function that fills it, which differs a little between the nodes',
        this.#writtenAt,
      );
    return timeline.atPoints(contents, this.owner.sym());
  }

  #node(): Sym {
    const held = this.ctx.timeline.pass?.held.get(this) ?? this.#held.get(this.whole as Sym);
    return isKind(held, 'variable') ? Object.assign(held, { hint: held.hint ?? this.name }) : this.#fromContents();
  }

  #fromContents(): Sym {
    const place = this.owner.sym();
    const parts = this.data.nums.map(doubleTerm);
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

export const meshVariableOf = (value: PyValue): Variable =>
  value instanceof Variable && value.typeName === 'MeshVariable' ? value : refuseValue(value, 'a mesh variable');
