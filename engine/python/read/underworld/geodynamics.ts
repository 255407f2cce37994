// The plainest part of UWGeodynamics' Model: its mesh and swarm, and materials with shapes and constant properties.
import { formulaTerm } from '../../../graph/formula-terms.ts';
import { emptyModel, isCall, type Term } from '../../../model/types.ts';
import { toArray } from '../core/arrays.ts';
import { fill } from '../core/indexing.ts';
import {
  callValue,
  moduleOf,
  Namespace,
  native,
  Native,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import { doubleTerm, toNum } from '../core/numbers.ts';
import { itemsOf, operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { joined, liveSym, positionParts, sym, withRows, type Operand } from '../core/terms.ts';
import { int, Num, Opaque, Seq, tuple, type Value } from '../core/values.ts';
import { getAttribute } from '../library/access.ts';
import { tableSetting } from '../library/files.ts';
import { nonDimensional } from '../library/scaling.ts';
import { Fn, termOf } from './function.ts';
import { cartesianMesh, meshOf } from './mesh.ts';
import { SolverInput } from './solver-input.ts';
import { Layout, Swarm } from './swarm.ts';

const scaled = (run: Run, value: Value): Value =>
  value instanceof Seq ? tuple(itemsOf(run, value).map((item) => scaled(run, item))) : nonDimensional(run, value);

function scaledTermOf(run: Run, value: Value): Operand {
  const plain = scaled(run, value);
  if (plain instanceof Seq) return joined(plain.items.map((item) => doubleTerm(toNum(item))));
  return plain instanceof Num ? doubleTerm(plain) : termOf(plain);
}

/** A formula over some operands. */
function formula(text: string, operands: Record<string, Operand>): Operand {
  const convert = (term: Term): Operand => {
    if (typeof term !== 'object') return term;
    if (!isCall(term)) return operands[term.from];
    return sym(
      term.type,
      Object.fromEntries(Object.entries(term.inputs ?? {}).map(([socket, input]) => [socket, convert(input)])),
    );
  };
  return convert(formulaTerm(text, emptyModel()));
}

/** A function that also remembers what it was made from, such as `top`. */
class Shape extends Fn {
  readonly given: Members;

  constructor(run: Run, term: Operand, given: Members) {
    super(run, term);
    this.given = given;
  }

  protected override members(): Members {
    return { ...this.given, ...super.members() };
  }
}

function shapes(run: Run, dimension: () => number): Members {
  const shape = (signature: string, text: (given: Members) => string): Native =>
    native(signature, (...args) => {
      const given = Object.fromEntries(signature.split(' ').map((name, i) => [name, args[i]]));
      const terms = Object.entries(given).map(([name, value]) => [name, value === null ? 0 : scaledTermOf(run, value)]);
      const parts = positionParts(dimension());
      const coordinates = { p: sym('input'), x: parts[0], y: parts[1], up: parts[parts.length - 1] };
      return new Shape(run, formula(text(given), { ...Object.fromEntries(terms), ...coordinates }), given);
    });
  const [layer, square] = ['bottom <= up <= top', 'dot(p - center, p - center)'];
  const polygon = native('vertices', (vertices) => {
    const table = tableSetting(run, toArray(run, scaled(run, vertices)));
    return new Fn(run, sym('polygon', { position: sym('input') }, { settings: { vertices: table } }));
  });
  return spellings([
    ['Layer Layer2D Layer3D', shape('top bottom', () => layer)],
    [
      'Box',
      shape(
        'top bottom minX maxX minY maxY',
        ({ minY }) => `${layer} and minX <= x <= maxX${minY === null ? '' : ' and minY <= y <= maxY'}`,
      ),
    ],
    ['Disk Sphere', shape('center radius', () => `${square} < radius**2`)],
    ['Annulus', shape('center r1 r2', () => `r1**2 < ${square} < r2**2`)],
    ['Polygon', polygon],
  ]);
}

const notRead = (what: string): Opaque => new Opaque(`${what} of UWGeodynamics is not read`);

/** A material's viscosity, if it is a number or a function and nothing but limits act on it. */
function viscosityOf(run: Run, own: Members, model: Members): Operand {
  const limited = (type: 'min' | 'max', a: Operand, name: string): Operand => {
    const limit = (own[name] ?? model[name]) as Value;
    return limit === null ? a : sym(type, { a, b: scaledTermOf(run, limit) });
  };
  if (own.plasticity || own.elasticity) return notRead('yielding or elasticity').placeholder();
  const value = scaledTermOf(run, (own.viscosity as Value) ?? notRead('a viscosity that is not set'));
  return limited('min', limited('max', value, 'minViscosity'), 'maxViscosity');
}

function modelClass(run: Run, onMade: (dimension: number) => void): Native {
  return new Native(({ positional, named }) => {
    const [resolution, low, high] = ['elementRes', 'minCoord', 'maxCoord'].map(
      (name, i) => positional[i] ?? named.get(name) ?? notRead(`the usual ${name}`).refuse(),
    );
    const mesh = meshOf(
      callValue(
        run,
        cartesianMesh(run),
        named.get('elementType') ?? null,
        resolution,
        scaled(run, low),
        scaled(run, high),
        named.get('periodic') ?? null,
      ),
    );
    const swarm = new Swarm(run, mesh);
    callValue(
      run,
      getAttribute(run, swarm, 'populate_using_layout'),
      new Layout(mesh.dimension === 2 ? 40 : 120, { layout: 'space filler' }),
    );
    const materialField = swarm.addVariable('int', int(1));
    const velocityField = mesh.addVariable(int(mesh.dimension));
    const parts = { mesh, swarm, materialField, velocityField };
    for (const [name, part] of Object.entries(parts)) part.suggestName(name);
    onMade(mesh.dimension);

    const materials: Members[] = [];
    const addMaterial = native('material shape name fill', (given, shape, name) => {
      if (given !== null) return notRead('a material that is made beforehand').refuse();
      const own: Members = {
        ...(shape instanceof Shape && shape.given),
        name,
        shape,
        index: int(materials.length + 1),
      };
      materials.push(own);
      if (shape !== null) {
        const inside = new Num('bool', undefined, run.binder.bind(termOf(shape)), { place: swarm });
        fill(run, materialField.data, own.index as Value, inside);
      }
      return Object.assign(new Namespace('Material', own, (other) => notRead(`a material's ${other}`)), {
        sym: () => (shape instanceof Fn ? shape.sym() : undefined),
      });
    });
    const property = (role: string, of: (material: Members) => Operand): Fn => {
      // Materials are given their properties later, so this is put together when it is first needed.
      let made: Operand | undefined;
      const rows = (): Record<string, Operand>[] =>
        materials.map((material, i) => {
          const value = run.attempt(() => new Fn(run, of(material)));
          return { key: i + 1, value: termOf(value) };
        });
      const whole = (): Operand => withRows('map', rows(), { key: materialField.term }, { hint: role });
      const fn = new Fn(
        run,
        liveSym(() => run.binder.bind((made ??= whole()))),
      );
      run.add(new SolverInput(role, fn));
      return fn;
    };
    const [bottom, top] = [low, high].map((corner) => itemsOf(run, corner));
    const extent = (axis: number) => (): Value => operate(run, '-', top.at(axis) ?? null, bottom.at(axis) ?? null);

    const members: Members = {
      ...parts,
      ...Object.fromEntries(positionParts(mesh.dimension).map((part, axis) => ['xyz'[axis], new Fn(run, part)])),
      minCoord: low,
      maxCoord: high,
      top: top.at(-1) ?? null,
      bottom: bottom.at(-1) ?? null,
      length: extent(0),
      height: extent(-1),
      minViscosity: null,
      maxViscosity: null,
      add_material: addMaterial,
      densityField: property('density', ({ density }) => scaledTermOf(run, (density as Value) ?? int(0))),
      viscosityField: property('viscosity', (material) => viscosityOf(run, material, members)),
    };
    const isProcedure = /^(set_|run_for|init_|solve|checkpoint|add_passive|outputDir|plot)/;
    const other = (name: string): Value =>
      (isProcedure.test(name) ? passedOver('a solver') : notRead(`the model's ${name}`)).derived(name);
    return new Namespace('Model', members, (name) =>
      name in Object.prototype ? undefined : (members[name] = other(name)),
    );
  });
}

export function geodynamicsMembers(run: Run): Members {
  let dimension = 2;
  return {
    Model: modelClass(run, (made) => (dimension = made)),
    shapes: moduleOf(
      'UWGeodynamics.shapes',
      shapes(run, () => dimension),
    ),
  };
}
