// A bare number fits any dimension, so one that stands among quantities is wrong by any factor, and nothing else would say so.
import { tryOrUndefined } from '../../base/model/problem.ts';
import { hasScaling, isLiteral, type Term } from '../../base/model/types.ts';
import { parseLiteral, splitUnit } from '../../base/syntax/literal.ts';
import { numberText } from '../../base/syntax/printed.ts';
import { scaleOf, scalerFor } from '../../base/syntax/scaling.ts';
import { DIMENSIONLESS, LENGTH, sameDimension, unitsFor, type Dimension } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { typedText, type AnyContext } from '../declaration/checks.ts';
import { ALIKE, inputsOf, type NodeDefinition, type NodeSocket } from '../declaration/definition.ts';
import type { Lowered } from './instance.ts';

const isPhysical = (units?: Dimension): boolean => units !== undefined && !sameDimension(units, DIMENSIONLESS);

const valuesOf = (term?: Term): number[] => (isLiteral(term) && tryOrUndefined(() => parseLiteral(term).values)) || [];

/** The unit that a quantity is written in. Nothing for an angle, a bare number or a wire. */
const unitOf = (term?: Term): string | undefined =>
  typeof term === 'string' && tryOrUndefined(() => isPhysical(parseLiteral(term).units))
    ? splitUnit(term.replace(/^\(([^,]*\p{L}),.*/u, '$1')).unit || undefined
    : undefined;

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(b);

/** A node's sockets with the defaults that they would have in a model with units. */
function physicalSockets(context: AnyContext, definition: NodeDefinition): NodeSocket[] {
  const model = { ...context.model, scaling: { length: 1, ...context.model.scaling } };
  return inputsOf(definition, context.call, { model, bounds: () => context.bounds() });
}

/** In a model without units, defaults are bare, and such as 1. */
function warnOfBareDefaults(context: AnyContext, own: readonly NodeSocket[], physical: readonly NodeSocket[]): void {
  const hasLength = own.some(({ name, unit }) => unit === 'm' && unitOf(typedText(context, name)?.text));
  const bare = own.flatMap((socket, i): (NodeSocket & { better?: Term })[] => {
    const [usual, better] = [valuesOf(socket.default), physical[i].default as Term];
    if (context.has(socket.name) || usual.length === 0) return [];
    if (unitOf(better))
      return (socket.unit === ALIKE && usual[0] === 0) || isClose(usual[0], valuesOf(better)[0])
        ? []
        : [{ ...socket, better }];
    return socket.unit === 'm' && hasLength ? [socket] : [];
  });
  if (bare.length === 0) return;
  const listed = bare.map(({ name, default: usual }) => `"${context.label(name)}" is ${String(usual)}`).join(', ');
  const known = bare.flatMap(({ name, better }) => (better === undefined ? [] : [[name, better] as const]));
  const label = known.length === 1 ? `Make it ${String(known[0][1])}` : 'Use the physical defaults';
  context.warn(`it mixes quantities with the defaults of a model that has no units: ${listed}`, {
    socket: bare[0].name,
    fixes: known.length > 0 ? context.fix(label, { inputs: Object.fromEntries(known) }) : [],
  });
}

/** The same socket in other rows, or those that are declared alike. */
const arePeers = (a: NodeSocket, b: NodeSocket): boolean =>
  a.unit === ALIKE ? b.unit === ALIKE : a.row !== undefined && b.row !== undefined && a.label === b.label;

/** The unit that a bare number in a socket was likely meant to have. */
function expectedUnit(context: AnyContext, socket: NodeSocket, sockets: readonly NodeSocket[]): string | undefined {
  const { unit, default: usual } = socket;
  const peers = sockets.filter((other) => other !== socket && arePeers(socket, other));
  const ofPeers = peers.map(({ name }) => unitOf(typedText(context, name)?.text)).find(Boolean);
  if (unit === ALIKE) return ofPeers;
  const declared = unit && parseUnit(unit).dimension;
  // Where the mesh is bare, so are lengths.
  if (!declared || !isPhysical(declared) || (sameDimension(declared, LENGTH) && !context.bounds()?.units))
    return unitOf(usual) ?? ofPeers;
  return unitOf(usual) ?? unitsFor(declared)[0];
}

/** Whether a number is far nearer to the default as it is than it would be in a unit of this size, as 5e5 is to 530 kJ/mol. */
function isPlainlySi(value: number, factor: number, usual?: Term): boolean {
  const decadesOff = (reading: number): number => Math.abs(Math.log10(reading / valuesOf(usual)[0]));
  return decadesOff(value) + 2 < decadesOff(value * factor);
}

function warnOfBareNumber(context: AnyContext, socket: NodeSocket, sockets: readonly NodeSocket[]): void {
  const typed = context.has(socket.name) ? typedText(context, socket.name) : undefined;
  const parsed = typed && tryOrUndefined(() => parseLiteral(typed.text));
  if (!typed || parsed?.type !== 'double' || parsed.units) return;
  const { values } = parsed;
  // Nothing at all, and no limit, need no unit.
  if (values.every((value) => !Number.isFinite(value) || (value === 0 && socket.unit !== 'K'))) return;
  const unit = expectedUnit(context, socket, sockets);
  if (!unit || values.every((value) => isClose(value, scalerFor(unit, context.model)(value)))) return;

  const { factor, offset, dimension } = parseUnit(unit);
  if (!hasScaling(context.model) && offset === 0 && isPlainlySi(values[0], factor, socket.default)) return;
  const scale = scaleOf(dimension, context.model.scaling);
  const written = (numbers: number[], digits: number): string => {
    const texts = numbers.map((number) => numberText(toDigits(number, digits)));
    return `${texts.length > 1 ? `(${texts.join(', ')})` : texts[0]} ${unit}`;
  };
  const meant = values.map((value) => (value * scale - offset) / factor);
  const reading = hasScaling(context.model) ? 'as scaled' : 'in SI';
  context.warn(
    `"${context.label(socket.name)}" has no unit, so ${typed.text} counts ${reading}: it is ${written(meant, 6)}`,
    {
      socket: socket.name,
      fixes: [...typed.fix(written(values, 15)), ...typed.fix(written(meant, 14), `Keep ${written(meant, 6)}`)],
    },
  );
}

/** Warns of the bare numbers, typed or by default, in the sockets of a node that has quantities. */
export function warnOfBareNumbers(context: AnyContext, { instance, reads }: Lowered): void {
  const { definition, inputs, call, scope } = instance;
  const sockets = [...inputs.values()];
  if (!definition || scope.isQuiet || !sockets.some(({ unit, row, default: usual }) => unit ?? row ?? unitOf(usual)))
    return;
  const hasUnits = hasScaling(context.model) || context.bounds()?.units !== undefined;
  const hasQuantities = (): boolean =>
    Object.values(call.inputs ?? {}).some(unitOf) ||
    reads.some(({ value }) => value?.kind === 'function' && isPhysical(value.units));
  if (!hasUnits && !hasQuantities()) return;
  const physical = hasUnits ? sockets : physicalSockets(context, definition);
  if (!hasUnits) warnOfBareDefaults(context, sockets, physical);
  for (const socket of physical) warnOfBareNumber(context, socket, physical);
}
