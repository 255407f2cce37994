import { areTwins, arrayOf, countNum, toArray } from '../core/arrays.ts';
import { indexIn } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { arrayItem, setArrayItem } from '../core/indexing.ts';
import { changing, memberOf, native } from '../core/natives.ts';
import { arithmetic, negation, toNum } from '../core/numbers.ts';
import { callsIn, reference, sym, symsIn, withInputs, type Operand, type Sym } from '../core/terms.ts';
import {
  ArrayStore,
  Num,
  PyError,
  Seq,
  Unknown,
  type Domain,
  type NdArray,
  type Place,
  type PyObject,
  type PyValue,
} from '../core/values.ts';
import { PlaceObject } from './function.ts';

// oxfmt-ignore
const WALLS: Record<string, string> = { MinI: 'Left', MaxI: 'Right', MinJ: 'Bottom', MaxJ: 'Top', MinK: 'Front', MaxK: 'Back' };
const OPERATIONS: Record<string, string> = { '+': 'union', '|': 'union', '-': 'difference', '&': 'intersection' };

/** Who is in a set: walls and their algebra, which are nodes, or else the points where a test holds. */
type Members = { key: string; term: Sym } | { test: Num };

const membership = (set: Operand): Sym => sym('inSet', { set }, { kind: 'membership' });

const masks = new WeakMap<Sym, Map<string, Num>>();

export class IndexSet extends PlaceObject {
  readonly typeName = 'IndexSet';
  override readonly hasRows = true;
  readonly #ctx: SceneContext;
  readonly #mesh: Place;
  /** Its one test, in a slot so that branches merge it as they do any array's. */
  readonly #flags: ArrayStore;
  /** The walls that the test stands for, as long as it is still that test. */
  readonly #walls = new WeakMap<Num, Members>();
  #node?: Sym;

  constructor(ctx: SceneContext, mesh: Place, members: Members) {
    super();
    this.#ctx = ctx;
    this.#mesh = mesh;
    this.#flags = new ArrayStore('bool', [], mesh);
    this.#flags.set(0, this.#testOf(members));
  }

  #testOf(members: Members): Num {
    if ('test' in members) return members.test;
    const isEmpty = members.key === 'Empty';
    const test = new Num('bool', undefined, !isEmpty && membership(this.#ctx.scene.binder.bind(members.term)), {
      place: this.#mesh,
    });
    this.#walls.set(test, members);
    return test;
  }

  get #members(): Members {
    const test = this.#flags.get(0) as Num;
    return this.#walls.get(test) ?? { test };
  }

  set #members(members: Members) {
    this.#ctx.undoLog.set(this.#flags, 0, this.#testOf(members));
  }

  static special(ctx: SceneContext, mesh: Place, name: string): IndexSet {
    const stem = name.replace(/_VertexSet$/, '');
    const wall = Object.hasOwn(WALLS, stem) ? WALLS[stem] : stem;
    const walls = ['AllWalls', ...Object.values(WALLS).slice(0, 2 * mesh.dimension)];
    if (name !== 'Empty' && (stem === name || !walls.includes(wall)))
      throw new PyError('KeyError', `the mesh has no set called ${name}`);
    const hint = wall === 'AllWalls' ? 'walls' : wall.toLowerCase();
    return new IndexSet(ctx, mesh, {
      key: wall,
      term: sym('wall', { mesh: reference(() => mesh.sym()) }, { kind: 'derived', settings: { wall }, hint }),
    });
  }

  override sym(): Sym {
    if ('term' in this.#members) return this.#ctx.scene.binder.bind(this.#members.term) as Sym;
    const [mesh, test] = [this.#mesh.sym(), this.#members.test.term];
    if (this.#node?.inputs.mesh !== mesh || this.#node.inputs.test !== test)
      this.#node = sym('nodesWhere', { mesh, test }, { hint: 'nodes' });
    return this.#node;
  }

  /** Underworld goes by the nodes' numbers, so a set serves for any mesh that was made like its own. */
  onTwin(mesh: Place): Sym | undefined {
    if (mesh === this.#mesh || !areTwins(this.#ctx, { place: mesh }, { place: this.#mesh })) return undefined;
    const [own, moved] = [this.sym(), new Map<Operand, Operand>([[this.#mesh.sym(), mesh.sym()]])];
    for (const call of callsIn(own))
      if (symsIn(call).some((input) => moved.has(input))) moved.set(call, withInputs(call, moved));
    return moved.get(own) as Sym;
  }

  /** Equal sets share one test, so that what is evaluated on one fits the other. */
  #mask(): Num {
    const members = this.#members;
    if ('test' in members) return members.test;
    const mesh = this.#mesh.sym();
    const known = masks.get(mesh) ?? new Map<string, Num>();
    const mask = known.get(members.key) ?? new Num('bool', undefined, membership(this.sym()), { place: this.#mesh });
    masks.set(mesh, known.set(members.key, mask));
    return mask;
  }

  override domain(): Domain {
    return { place: this.#mesh, mask: this.#mask() };
  }

  override iterate(): NdArray {
    return arrayOf('int', [indexIn({ place: this.#mesh })], [], this.domain());
  }

  override item(key: PyValue): PyValue {
    return arrayItem(this.#ctx, this.iterate(), key);
  }

  /** A set of the nodes that some indices pick. */
  #from(value: PyValue): IndexSet {
    if (value instanceof IndexSet) return value;
    const ctx = this.#ctx;
    const flags = arrayOf('bool', [0], [], { place: this.#mesh });
    const indices = value instanceof Seq && value.type === 'tuple' && value.items.length === 1 ? value.items[0] : value;
    // In a loop over nodes, the index means whichever node the branches around it have let through.
    if (indices instanceof Num && indices.rowOf) return new IndexSet(ctx, this.#mesh, { test: toNum(true) });
    if (indices instanceof Unknown) indices.refuse();
    setArrayItem(ctx, flags, toArray(ctx, indices), true);
    return new IndexSet(ctx, this.#mesh, { test: flags.nums[0] });
  }

  #combined(operation: string, other: IndexSet): Members {
    const [a, b] = [this.#members, other.#members];
    if ('term' in a && a.key === 'Empty' && operation === 'union')
      return 'term' in b ? { ...b, term: { ...b.term } } : b;
    this.#ctx.budget.spend('term' in a && 'term' in b ? a.key.length + b.key.length : 1);
    if ('term' in a && 'term' in b)
      return {
        key: `${operation}(${a.key},${b.key})`,
        term: sym('combineSets', { a: a.term, b: b.term }, { kind: 'derived', settings: { operation } }),
      };
    const right = operation === 'difference' ? negation(other.#mask()) : other.#mask();
    return { test: arithmetic(this.#ctx, operation === 'union' ? '|' : '&', this.#mask(), right) };
  }

  #change(operation: string, other: PyValue): void {
    const changed = this.#ctx.diagnostics.attempt(() => this.#combined(operation, this.#from(other)));
    this.#members =
      changed instanceof Unknown
        ? { test: new Num('bool', undefined, changed.placeholder(), { place: this.#mesh }) }
        : changed;
  }

  override operate(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined {
    const operation = OPERATIONS[operator[0]];
    if (!operation || isReflected) return undefined;
    const result = operator.length > 1 ? this : new IndexSet(this.#ctx, this.#mesh, this.#members);
    result.#change(operation, other);
    return result;
  }

  #invert(): void {
    const own = this.#members;
    this.#members =
      'term' in own
        ? { key: `not(${own.key})`, term: sym('invertSet', { set: own.term }, { kind: 'derived' }) }
        : { test: negation(own.test) };
  }

  #clear(): void {
    this.#members = IndexSet.special(this.#ctx, this.#mesh, 'Empty').#members;
  }

  override escapeTo(unknown: Unknown): void {
    this.#change('union', unknown);
  }

  override attribute(name: string): PyValue | undefined {
    const members = {
      data: () => this.iterate(),
      count: () => countNum(this.domain()),
      object: this.#mesh as Place & PyObject,
      size: () => countNum({ place: this.#mesh }),
      add: changing(
        native('indices', (other) => this.#change('union', other)),
        this,
      ),
      remove: changing(
        native('indices', (other) => this.#change('difference', other)),
        this,
      ),
      AND: changing(
        native('indices', (other) => this.#change('intersection', other)),
        this,
      ),
      invert: native('', () => this.#invert()),
      clear: native('', () => this.#clear()),
      addAll: native('', () => void [this.#clear(), this.#invert()]),
    };
    return memberOf(members, name);
  }
}
