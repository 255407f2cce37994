// `underworld.visualisation`, which older scripts call `glucifer`.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
import { sameDimension } from '../../../base/units/dimension.ts';
import { NO_MODEL } from '../../../graph/declaration/context.ts';
import { capabilitiesOf, socketsIn } from '../../../graph/nodes/catalogue.ts';
import { figureTitle } from '../../export/underworld2/helpers/titles.ts';
import type { SceneContext } from '../core/context.ts';
import { mapMembers, moduleOf, Namespace, Native, nativeClass, NO_OP, passedOver } from '../core/natives.ts';
import { isKind, isSym, reference, sym, type Operand, type Sym, type Traits } from '../core/terms.ts';
import { Num, Unknown, PyObject, type Arguments, type PyValue } from '../core/values.ts';
import { inUnit, layerSettings, type Settings } from './figure-settings.ts';
import { Fn, numsOf, termOf, type PlaceObject } from './function.ts';
import { Tracers } from './geodynamics/tracers.ts';
import { meshOf } from './mesh.ts';
import { swarmOf } from './swarm.ts';
import { Variable } from './variable.ts';

/** The node that draws each kind of object. */
// oxfmt-ignore
const NODES: Record<string, string> = {
  Surface: 'surface', CrossSection: 'surface', Volume: 'surface', IsoSurface: 'surface', Contours: 'contours',
  Points: 'points', VectorArrows: 'arrows', Mesh: 'meshLines',
};

const hasSocket = (type: string, socket: string): boolean =>
  socketsIn({ type }, NO_MODEL).inputs.some(({ name }) => name === socket);

/** A layer's node, with a vector shown by its size where one number is wanted. */
export function layerSym(ctx: SceneContext, type: string, on: PlaceObject, value?: Operand, rest?: Traits): Sym {
  const wantsScalar = value !== undefined && capabilitiesOf({ type }).drawsScalar;
  const fn = wantsScalar && tryOrUndefined(() => ctx.evaluator.typeOf(value, on.sym()));
  const shown =
    fn && fn.parts.length > 1 ? sym(fn.shape === 'plain' ? 'magnitude' : 'secondInvariant', { value }) : value;
  return sym(type, { value: shown, [hasSocket(type, 'swarm') ? 'swarm' : 'mesh']: on.sym() }, rest);
}

/** What an export's `in_units` gives. A figure shows the function that it was made from, since the page has units. */
export class InUnit extends Fn {
  readonly scaled: PyValue;
  readonly unit: string;

  constructor(ctx: SceneContext, scaled: PyValue, unit: string) {
    const fromZero = (a: Operand): Sym => sym('subtract', { a, b: `0 ${unit}` });
    super(ctx, sym('divide', { a: fromZero(termOf(scaled)), b: fromZero(`1 ${unit}`) }));
    this.scaled = scaled;
    this.unit = unit;
  }
}

export class Layer extends PyObject {
  readonly typeName = 'Drawing';
  /** The same for layers that draw the same thing. */
  readonly subject: unknown[];
  readonly node: (over?: Sym) => Sym;
  name?: string;
  /** That of an export's colour bar, which its figure's title ends with. */
  unit?: string;
  /** It is drawn over the others, wherever it comes among them. */
  isOnTop = false;

  constructor(subject: unknown[], node: Layer['node']) {
    super();
    this.subject = subject;
    this.node = (over) => Object.assign(node(over), { hint: this.name });
  }

  override suggestName(name: string): void {
    this.name ??= name;
  }

  override attribute(): PyValue {
    return passedOver("a drawing's appearance");
  }
}

/** A function that `dimensionalise` has divided by a unit is shown as it was, if it has that unit itself. */
function withItsUnit(ctx: SceneContext, term: Operand | undefined, place: PlaceObject): Operand | undefined {
  const { a, b } = isSym(term) && operatorOf(term.type)?.op === 'div' ? term.inputs : ({} as Sym['inputs']);
  if (!isKind(b, 'scaled') || !/^1[ /]/.test(String(b.inputs.value))) return term;
  const fns = tryOrUndefined(() =>
    [a, b].map((part) => ctx.evaluator.typeOf(ctx.scene.binder.bind(part), place.sym())),
  );
  const [own, unit] = fns?.map(({ units }) => units) ?? [];
  // A scale such as °C counts from its own zero.
  const zero = isSym(a) && operatorOf(a.type)?.op === 'sub' ? a.inputs.b : undefined;
  const whole = isKind(zero, 'scaled') && String(zero.inputs.value).startsWith('0 ') ? (a as Sym).inputs.a : a;
  return !fns || (own && unit && sameDimension(own, unit)) ? whole : term;
}

function drawing(ctx: SceneContext, type: string, { positional, named }: Arguments): Layer {
  const argument = (i: number, ...names: string[]): PyValue =>
    positional[i] ?? names.map((name) => named.get(name)).find(Boolean) ?? null;
  const place = hasSocket(type, 'swarm') ? swarmOf(argument(0, 'swarm')) : meshOf(argument(0, 'mesh'));
  const passed = hasSocket(type, 'value') ? argument(1, 'fn', 'fn_colour', 'colourVariable') : null;
  const [given, unit] =
    passed instanceof InUnit
      ? [passed.scaled, passed.unit]
      : [(passed instanceof Variable && passed.shownAs) || passed, ''];
  // If a projection is never solved, the picture is of what it would project.
  const projects = given instanceof Variable && given.projects;
  const shown = projects
    ? new Fn(
        ctx,
        reference(() => (given.isSet ? given : projects).sym()),
      )
    : given;
  if (shown instanceof Unknown && shown.isInert) shown.refuse();
  // One size for all the particles suits the script's own picture, and not this one.
  const sizes = argument(3, 'fn_size');
  const others = hasSocket(type, 'mask') ? [argument(2, 'fn_mask'), sizes instanceof Num ? null : sizes] : [];
  const terms = [shown, ...others].map((fn) => (fn === null ? undefined : termOf(fn)));
  const settings = inUnit(layerSettings(type, named), unit);
  if (!named.has('valueRange')) terms[0] = withItsUnit(ctx, terms[0], place);
  const label = named.get('name');
  if (typeof label === 'string' && isSym(terms[0]) && label !== terms[0].hint) settings.label = label;
  const layer = new Layer([type, place, projects ? given : terms[0], ...terms.slice(1)], (over) => {
    const [value, flags, size] = terms.map((term) => ctx.scene.binder.bind(term));
    const isTest = flags === undefined || numsOf(ctx, flags, place.sym())[0].type === 'bool';
    const mask = isTest ? flags : sym('not', { value: sym('equals', { a: flags, b: 0 }) });
    return sym(type, { ...layerSym(ctx, type, place, value).inputs, mask, size, over }, { settings: { ...settings } });
  });
  layer.unit = unit;
  if (!(place instanceof Tracers)) return layer;
  // Scripts list their tracers before the particles, which would hide them here.
  Object.assign(settings, { pointSize: 2, ...(shown === null && { colours: ['black'] }) });
  return Object.assign(layer, { isOnTop: place.isSparse, name: `${place.sym().hint}_points` });
}

export class Figure extends PyObject {
  readonly typeName = 'Figure';
  /** The settings of its topmost node that hold for the whole figure. */
  readonly view: Settings = {};
  readonly #ctx: SceneContext;
  readonly #layers: Layer[];
  readonly #title: PyValue;
  /** What it is saved as. Figures that are saved apart are not repeats. */
  readonly #file: PyValue;
  #name?: string;
  #node?: Sym;

  constructor(ctx: SceneContext, title: PyValue, file: PyValue, ...layers: Layer[]) {
    super();
    this.#ctx = ctx;
    this.#title = title;
    this.#file = file;
    this.#layers = layers;
    ctx.scene.add(this);
  }

  override suggestName(name: string): void {
    this.#name ??= name;
  }

  isSameAs(other: Figure): boolean {
    const [a, b] = [this, other].map((figure) => [figure.#file, ...figure.#layers.flatMap(({ subject }) => subject)]);
    return a.length === b.length && a.every((part, i) => part === b[i]);
  }

  /** Called once the script has been read, so that it shows the initial state. */
  override sym(): Sym | undefined {
    const layers = this.#layers.toSorted((a, b) => Number(a.isOnTop) - Number(b.isOnTop));
    this.#node ??= layers.reduce((over: Sym | undefined, layer) => layer.node(over), undefined);
    if (this.#node) this.#node.hint = this.#name ?? 'figure';
    const given = typeof this.#title === 'string' ? this.#title : '';
    const title = layers.some(({ unit }) => unit) ? given.replace(/ \[[^[]*]$/, '') : given;
    const isOwn = title && title !== this.#name && title !== figureTitle(this.#name ?? '', []);
    if (this.#node?.settings) Object.assign(this.#node.settings, this.view, isOwn && { title });
    return this.#node;
  }

  #append(layer: PyValue): PyValue {
    if (layer instanceof Layer && this.#layers.length < 20) this.#layers.push(layer);
    return layer;
  }

  override attribute(name: string): PyValue {
    if (name === 'append') return new Native(({ positional }) => this.#append(positional[0] ?? null));
    if (Object.hasOwn(NODES, name)) return new Native((args) => this.#append(drawing(this.#ctx, NODES[name], args)));
    return name === 'show' ? NO_OP : passedOver('output');
  }

  /** The first releases added to a figure with `+`. */
  override operate(operator: string, other: PyValue): PyValue | undefined {
    if (operator[0] !== '+') return undefined;
    this.#append(other);
    return this;
  }

  override item(): PyValue {
    return passedOver("a figure's appearance");
  }

  override setItem(): void {
    // Its size, quality and the like are the page's to choose.
  }
}

export function visualisationModule(ctx: SceneContext): Namespace {
  const objects = mapMembers(NODES, (type) => new Native((args) => drawing(ctx, type, args)));
  const figure = new Native(({ named }) => new Figure(ctx, named.get('title') ?? null, named.get('name') ?? null));
  const members = {
    Figure: nativeClass('Figure', figure, { show_grid: NO_OP }),
    objects: moduleOf('vis.objects', objects),
  };
  return new Namespace('vis', members, () => passedOver('plotting'));
}
