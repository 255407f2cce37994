// `underworld.visualisation`, which older scripts call `glucifer`.
import { rgb } from 'd3-color';
import { COLOUR_MAPS as NAMED_MAPS } from '../../../declaration/figure.ts';
import { rampOf } from '../../../figures/palette.ts';
import { asModelError } from '../../../model/problem.ts';
import type { Json } from '../../../model/types.ts';
import { moduleOf, Namespace, Native, nativeClass, NOTHING, passedOver, type Members } from '../core/natives.ts';
import type { Run } from '../core/run.ts';
import { sym, type Operand, type Sym } from '../core/terms.ts';
import { Num, Opaque, PyObject, Seq, type Arguments, type Value } from '../core/values.ts';
import { termOf, type Located } from './function.ts';
import { meshOf } from './mesh.ts';
import { swarmOf } from './swarm.ts';

/** The node that draws each kind of object. */
// oxfmt-ignore
const NODES: Record<string, string> = {
  Surface: 'surface', CrossSection: 'surface', Volume: 'surface', IsoSurface: 'surface', Contours: 'contours',
  Points: 'points', VectorArrows: 'arrows', Mesh: 'meshLines',
};

// oxfmt-ignore
const COLOUR_MAPS: Record<string, string> = {
  viridis: 'viridis', magma: 'magma', inferno: 'inferno', plasma: 'plasma', cividis: 'cividis', turbo: 'turbo',
  greys: 'greys', blues: 'blues', spectral: 'spectral', diverge: 'blue-red', coolwarm: 'blue-red', polar: 'blue-red',
};

/** Fewer colours than this are the user's own, even if they lie on a map. */
const FEWEST_SAMPLES = 5;

/** The named map, if any, that some colours are evenly spaced samples of, as they are in an exported script. */
function sampledMap(words: readonly string[]): Record<string, Json> | undefined {
  if (words.length < FEWEST_SAMPLES) return undefined;
  for (const reverse of [false, true]) {
    const colourMap = NAMED_MAPS.find((map) => {
      const ramp = rampOf({ map, colours: [], reverse, names: [], opacity: 1, symmetric: false, log: false });
      return words.every((word, i) => word === rgb(ramp(i / (words.length - 1))).formatHex());
    });
    if (colourMap) return { colourMap, ...(reverse && { reverse }) };
  }
  return undefined;
}

function colouringOf(named: Arguments['named']): Record<string, Json> {
  const [range, colours] = [named.get('valueRange'), named.get('colours')];
  const [min, max] = range instanceof Seq ? range.items.map((end) => (end instanceof Num ? end.value : undefined)) : [];
  const log = named.get('logScale') === true;
  const hasRange =
    min !== undefined && max !== undefined && min < max && Number.isFinite(max - min) && (!log || min > 0);
  const words = (colours instanceof Seq ? colours.items : [colours]).flatMap((text) =>
    typeof text === 'string' ? text.trim().toLowerCase().split(/\s+/) : [],
  );
  const map = words.length === 1 && Object.hasOwn(COLOUR_MAPS, words[0]) ? COLOUR_MAPS[words[0]] : undefined;
  return {
    ...(log && { log }),
    ...(hasRange && { min: String(min), max: String(max) }),
    ...(map && { colourMap: map }),
    ...(words.length > 1 &&
      words.every((word) => /^(#[\da-f]{3,8}|[a-z]+)$/.test(word)) &&
      (sampledMap(words) ?? { colours: words })),
  };
}

/** A layer's node, with a vector shown by its size where one number is wanted. */
export function layerSym(
  run: Run,
  type: string,
  place: Located,
  value: Operand | undefined,
  rest: Partial<Sym> = {},
): Sym {
  let shown = value;
  try {
    const fn = value === undefined || type === 'arrows' ? undefined : run.probe.describe(value, place.sym());
    if (fn && fn.parts.length > 1) shown = sym(fn.shape === 'plain' ? 'magnitude' : 'secondInvariant', { value });
  } catch (error) {
    asModelError(error);
  }
  return sym(type, { value: shown, [type === 'points' ? 'swarm' : 'mesh']: place.sym() }, rest);
}

class Layer extends PyObject {
  readonly typeName = 'Drawing';
  readonly node: (over?: Sym) => Sym;
  /** The same for layers that draw the same thing. */
  readonly subject: unknown[];
  name?: string;

  constructor(run: Run, type: string, { positional, named }: Arguments) {
    super();
    const argument = (i: number, ...names: string[]): Value =>
      positional[i] ?? names.map((name) => named.get(name)).find(Boolean) ?? null;
    const place = type === 'points' ? swarmOf(argument(0, 'swarm')) : meshOf(argument(0, 'mesh'));
    const shown = type === 'meshLines' ? null : argument(1, 'fn', 'fn_colour', 'colourVariable');
    if (shown instanceof Opaque && shown.isInert) shown.refuse();
    const [value, mask] = [shown, type === 'points' ? argument(2, 'fn_mask') : null].map((fn) =>
      fn === null ? undefined : termOf(fn),
    );
    const settings = type === 'surface' || type === 'points' ? colouringOf(named) : {};
    this.subject = [type, place, value, mask];
    this.node = (over) => {
      const node = layerSym(run, type, place, value === undefined ? value : run.binder.bind(value), {
        settings: { ...settings },
      });
      return sym(
        type,
        { ...node.inputs, mask: mask === undefined ? mask : run.binder.bind(mask), over },
        { settings: node.settings, hint: this.name },
      );
    };
  }

  override suggestName(name: string): void {
    this.name ??= name;
  }

  override attribute(): Value {
    return passedOver("a drawing's appearance");
  }
}

export class Figure extends PyObject {
  readonly typeName = 'Figure';
  readonly #run: Run;
  readonly #layers: Layer[] = [];
  readonly #title: Value;
  #name?: string;
  #node?: Sym;

  constructor(run: Run, title: Value) {
    super();
    this.#run = run;
    this.#title = title;
    run.add(this);
  }

  override suggestName(name: string): void {
    this.#name ??= name;
  }

  isSameAs(other: Figure): boolean {
    const [a, b] = [this, other].map((figure) => figure.#layers.flatMap(({ subject }) => subject));
    return a.length === b.length && a.every((part, i) => part === b[i]);
  }

  /** Called once the script has been read, so that it shows the initial state. */
  override sym(): Sym | undefined {
    this.#node ??= this.#layers.reduce((over: Sym | undefined, layer) => layer.node(over), undefined);
    if (this.#node) this.#node.hint = this.#name ?? 'figure';
    if (this.#node?.settings && typeof this.#title === 'string') this.#node.settings.title = this.#title;
    return this.#node;
  }

  #append(layer: Value): Value {
    if (layer instanceof Layer && this.#layers.length < 20) this.#layers.push(layer);
    return layer;
  }

  override attribute(name: string): Value {
    if (name === 'append') return new Native(({ positional }) => this.#append(positional[0] ?? null));
    if (Object.hasOwn(NODES, name)) return new Native((args) => this.#append(new Layer(this.#run, NODES[name], args)));
    return name === 'show' ? NOTHING : passedOver('output');
  }

  override item(): Value {
    return passedOver("a figure's appearance");
  }

  override setItem(): void {
    // Its size, quality and the like are the page's to choose.
  }
}

export function visualisationModule(run: Run): Namespace {
  const objects: Members = Object.fromEntries(
    Object.entries(NODES).map(([name, type]) => [name, new Native((args) => new Layer(run, type, args))]),
  );
  const members = {
    Figure: nativeClass('Figure', new Native(({ named }) => new Figure(run, named.get('title') ?? null)), {
      show_grid: NOTHING,
    }),
    objects: moduleOf('vis.objects', objects),
  };
  return new Namespace('vis', members, () => passedOver('plotting'));
}
