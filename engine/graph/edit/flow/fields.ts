// The scalars of a model, and which of them are its viscosity, its density and its temperature.
import { wire } from '../../../base/model/build.ts';
import { ModelError } from '../../../base/model/problem.ts';
import type { ModelNode, Wire } from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import { sameDimension } from '../../../base/units/dimension.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { evaluate } from '../../../compute/compile/evaluate.ts';
import { fold } from '../../../compute/compile/fold.ts';
import { stridesOf } from '../../../compute/mesh/grid.ts';
import { latticeIn } from '../../../compute/mesh/lattice.ts';
import { sameNodes, type Mesh } from '../../../compute/mesh/mesh.ts';
import type { Task } from '../../../compute/runtime/resource.ts';
import { upAxis } from '../../declaration/context.ts';
import { gaussSite, type Fn } from '../../declaration/values.ts';
import { contextOf, type Lowering } from '../../lowering/lowering.ts';
import { placesOf } from '../../lowering/places.ts';
import { graphOf, linksInto, sourcesIn, type Link } from '../graph.ts';

/** An output that is one number at each point of the mesh. */
export interface Field {
  /** As on the command line: `eta`, or `rocks.density`. */
  address: string;
  wire: Wire;
  node: ModelNode;
  label: string;
  fn: Fn;
  isUniform: boolean;
}

export interface Spread {
  /** Of its finite values. */
  low: number;
  median: number;
  high: number;
  atTop: number;
  variesSideways: boolean;
}

const SAMPLES: Record<number, number> = { 2: 65, 3: 17 };

/** The first mesh, or the last form of it that anything else is on, as when it has been given a topography. */
function mainMesh(lowering: Lowering): { name: string; mesh: Mesh } {
  const first = lowering.first('mesh')?.name;
  const own = first === undefined ? undefined : lowering.value(first);
  if (first === undefined || own?.kind !== 'mesh') throw new ModelError('a flow needs a mesh: add one first');
  const used = sourcesIn(graphOf(lowering.model));
  const forms = placesOf(lowering).flatMap(({ name, place }) =>
    place.kind === 'mesh' && sameNodes(place, own) && used.has(name) ? [{ name, mesh: place }] : [],
  );
  return forms.at(-1) ?? { name: first, mesh: own };
}

export class Fields {
  readonly all: Field[];
  readonly mesh: Mesh;
  readonly meshName: string;
  readonly up: number;
  readonly #nodes: readonly ModelNode[];

  constructor(lowering: Lowering) {
    const { model, root } = lowering;
    const { name: meshName, mesh } = mainMesh(lowering);
    this.mesh = mesh;
    this.meshName = meshName;
    this.up = upAxis(contextOf(model), mesh.dimension);
    this.#nodes = model.nodes;
    this.all = model.nodes.flatMap((node) =>
      lowering.instanceOf(node, root).outputs.flatMap(({ name, label, kind }, i) => {
        const fn = kind === 'function' ? lowering.lower(node.name, gaussSite(mesh), name).value : undefined;
        if (fn?.kind !== 'function' || fn.parts.length !== 1) return [];
        const address = i === 0 ? node.name : `${node.name}.${name}`;
        return [
          {
            address,
            wire: wire(node.name, i === 0 ? undefined : name),
            node,
            label,
            fn,
            isUniform: Boolean(fold(fn.parts)),
          },
        ];
      }),
    );
  }

  at({ from, output }: Wire): Field | undefined {
    const own = this.all.filter(({ node }) => node.name === from);
    return own.find((field) => field.wire.output === output) ?? (output === 'value' ? own[0] : undefined);
  }

  /** The wires that lead to some fields. */
  linksTo(fields: readonly Field[]): Link[] {
    return linksInto(
      upstreamOf(
        this.#nodes,
        fields.map(({ node }) => node),
      ),
    );
  }

  *spreadOf({ fn }: Field): Task<Spread> {
    const { grid, dimension } = this.mesh;
    const counts = grid.min.map(() => SAMPLES[dimension]);
    const { values, codes } = yield* evaluate(fn.parts, latticeIn({ low: [...grid.min], high: [...grid.max] }, counts));
    const stride = stridesOf(counts)[this.up];
    const isSound = (value: number, i: number): boolean => !codes?.[i] && Number.isFinite(value);
    const levels: number[] = [];
    let variesSideways = false;
    for (const [i, value] of values.entries()) {
      if (!isSound(value, i)) continue;
      const level = (levels[Math.floor(i / stride) % SAMPLES[dimension]] ??= value);
      variesSideways ||= Math.abs(value - level) > 1e-9 * Math.abs(level);
    }
    const sorted = values.filter(isSound).toSorted();
    const [low = Infinity, median = NaN, high = -Infinity] = [0, sorted.length >> 1, -1].map((i) => sorted.at(i));
    return { low, median, high, atTop: levels.at(-1) ?? NaN, variesSideways };
  }
}

const ROLES = {
  viscosity: { unit: 'Pa s', names: /^(?!log|ln).*visc|^(eta|η|mu|μ)(?![a-z])/i },
  density: { unit: 'kg/m³', names: /dens(?!e)|^(rho|ρ)/i },
  temperature: { unit: 'K', names: /^T(?![a-zA-Z])|^[Tt]emp/ },
};

/** The addresses of the fields that a flow is made from. */
export type Roles = Partial<Record<keyof typeof ROLES, string>>;

export interface Guess {
  roles: Roles;
  /** Nothing else could be meant. */
  isSure: boolean;
  /** The addresses that could be chosen. */
  options: string[];
}

/** Those that go into no other, and of them those that vary if any does. The last in the model comes first. */
function lastOf(fields: Fields, some: readonly Field[]): Field[] {
  const used = new Set(fields.linksTo(some).map((link) => fields.at(link.wire)));
  const last = some.filter((field) => !used.has(field)).toReversed();
  return last.some(({ isUniform }) => !isUniform) ? last.filter(({ isUniform }) => !isUniform) : last;
}

/** A field is known by its units, or if it has none by its name. */
export function guessRoles(fields: Fields): Guess {
  const numbers = fields.all.filter(({ fn }) => fn.type === 'double');
  const [viscous, dense, hot] = Object.values(ROLES).map(({ unit, names }) =>
    numbers.filter(({ fn, label, node, wire: { output } }) =>
      fn.units
        ? sameDimension(fn.units, parseUnit(unit).dimension)
        : names.test(label) || (!output && names.test(node.name)),
    ),
  );
  const [viscosities, densities] = [viscous, dense].map((some) => lastOf(fields, some));
  const links = fields.linksTo([...viscosities.slice(0, 1), ...densities.slice(0, 1)]);
  const wiredTo = (test: (socket: string) => boolean): Field[] =>
    numbers.filter((field) => links.some((link) => test(link.socket) && fields.at(link.wire) === field));
  // A temperature that the viscosity and the density do not read matters only if it could give the density.
  const [temperatures = []] = [
    wiredTo((socket) => socket === 'temperature'),
    wiredTo(() => true).filter((field) => hot.includes(field)),
    densities[0]?.isUniform === false ? [] : hot,
  ]
    .map((some) =>
      lastOf(
        fields,
        some.filter(({ isUniform }) => !isUniform),
      ),
    )
    .filter(({ length }) => length > 0);
  return {
    roles: {
      viscosity: viscosities[0]?.address,
      density: densities[0]?.address,
      temperature: temperatures[0]?.address,
    },
    isSure:
      viscosities.length === 1 &&
      densities.length <= 1 &&
      temperatures.length <= 1 &&
      densities.length + temperatures.length > 0,
    options: numbers.toSorted((a, b) => Number(a.isUniform) - Number(b.isUniform)).map(({ address }) => address),
  };
}
