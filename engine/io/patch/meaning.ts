// Whether two models say the same. A script's reading spells a model in its own way: with numbers in the script's units,
// plain arithmetic done, and long formulae in parts.
import { isUnary, UNARY } from '../../base/arithmetic/operations.ts';
import { tryOrUndefined } from '../../base/model/problem.ts';
import { sorted } from '../../base/model/saved/json.ts';
import { isCall, isWire, wiresInto, type Call, type Json, type Literal } from '../../base/model/types.ts';
import type { Model, ModelNode, Term } from '../../base/model/types.ts';
import { isPlainArithmetic, operatorOf } from '../../base/syntax/operators.ts';
import { isNegation, isVector } from '../../base/syntax/parser.ts';
import { hash } from '../../base/util/hash.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { NO_MODEL } from '../../graph/declaration/context.ts';
import { settingsOf } from '../../graph/declaration/settings.ts';
import { formulaTerm } from '../../graph/formula/terms.ts';
import { scaledLiteral } from '../../graph/lowering/literals.ts';
import { socketsOf } from '../../graph/lowering/sockets.ts';
import { capabilitiesOf, definitionOf } from '../../graph/nodes/catalogue.ts';
import { isSame, partOf, withChange, type Change } from './changes.ts';

/** Scaled numbers, or a hash of anything else. */
type Meaning = number[] | string;

/** Changing a number's unit rounds it. */
const DIGITS = 12;

const keyOf = (meaning: Meaning): string =>
  typeof meaning === 'string' ? meaning : String(meaning.map((value) => toDigits(value, DIGITS)));

function folded(call: Call, operands: readonly Meaning[]): Meaning | undefined {
  const [a, b] = operands;
  const areNumbers = operands.every((operand) => Array.isArray(operand));
  const operator = operatorOf(call.type);
  if (areNumbers && isVector(call)) return operands.flat();
  if (Array.isArray(a) && isNegation(call)) return a.map(UNARY.neg);
  if (Array.isArray(a) && isUnary(call.type)) return a.map(UNARY[call.type]);
  if (!isPlainArithmetic(operator) || operands.length !== 2) return undefined;
  if (areNumbers && a.length === 1 && b.length === 1) return [operator.compute(a[0] as number, b[0] as number)];
  const neutral = /[-+]/.test(operator.symbol) ? '0' : '1';
  if (keyOf(b) === neutral) return a;
  return keyOf(a) === neutral && /^[+*]$/.test(operator.symbol) ? b : undefined;
}

/** Gives what each node means, in terms of those that are `named`. Any others are looked through. */
function meaningsIn(model: Model, named: ReadonlySet<string>): (node: ModelNode) => Meaning {
  const nodes = new Map(model.nodes.map((node) => [node.name, node]));
  const known = new Map<ModelNode, Meaning>();

  function ofLiteral(literal: Literal, keepsType = true): Meaning {
    const parsed = tryOrUndefined(() => scaledLiteral(literal, model));
    if (!parsed) return hash(literal);
    return keepsType && parsed.type !== 'double' ? hash(parsed.type, keyOf(parsed.values)) : parsed.values;
  }

  function ofTerm(term: Term): Meaning {
    if (isCall(term)) return ofCall(term);
    if (!isWire(term)) return ofLiteral(term);
    const source = named.has(term.from) ? undefined : nodes.get(term.from);
    const meaning = source ? ofNode(source) : hash('node', term.from);
    return term.output ? hash(keyOf(meaning), term.output) : meaning;
  }

  const ofSetting = (value: Json): Json =>
    Array.isArray(value) && value.every((row) => Array.isArray(row))
      ? value.map((row) => row.map((cell) => keyOf(ofLiteral(cell as Literal))))
      : value;

  function ofCall(call: Call): Meaning {
    const defaults = socketsOf(call, model).inputs.filter((socket) => socket.default !== undefined);
    const inputs = { ...Object.fromEntries(defaults.map((each) => [each.name, each.default as Term])), ...call.inputs };
    const { literal, formula, isMissing } = capabilitiesOf(call);
    // A Constant's type follows from how the script uses it.
    if (literal ?? (isMissing?.(call) === false && inputs.value !== undefined))
      return typeof inputs.value === 'object' ? ofTerm(inputs.value) : ofLiteral(inputs.value, false);
    const term = formula && tryOrUndefined(() => formulaTerm(formula(call), NO_MODEL, inputs));
    if (term !== undefined) return ofTerm(term);
    const sockets = Object.keys(inputs).toSorted();
    const operands = sockets.map((socket) => ofTerm(inputs[socket]));
    const settings = Object.entries({ ...settingsOf(definitionOf(call.type)?.settings, call), ...call.settings });
    const said = sorted(Object.fromEntries(settings.map(([key, value]) => [key, ofSetting(value)])));
    return (
      folded(call, operands) ??
      hash(JSON.stringify([call.type, call.output, call.rows, said, sockets, operands.map(keyOf)]))
    );
  }

  function ofNode(node: ModelNode): Meaning {
    if (!known.has(node)) {
      // An edited model may have a cycle.
      known.set(node, hash('node', node.name));
      known.set(node, node.bypass ? hash('bypassed', keyOf(ofCall(node))) : ofCall(node));
    }
    return known.get(node) as Meaning;
  }
  return ofNode;
}

const isPartOfFormula = (name: string): boolean => /_part(_\d+)?$/.test(name);

/** How the scaling is listed among the names of nodes. */
export const SCALING = 'the scaling';

/** The names of the nodes that mean something else in `read` than in `wanted`, or that only one of them has. */
export function differences(wanted: Model, read: Model): string[] {
  const models = [wanted, { ...read, scaling: wanted.scaling }];
  const [ours, theirs] = models.map(
    ({ nodes }) => new Map(nodes.filter((node) => !capabilitiesOf(node).annotation).map((node) => [node.name, node])),
  );
  const used = new Set(models.flatMap(({ nodes }) => nodes.flatMap(wiresInto)).map(({ from }) => from));
  const isNamed = (name: string): boolean => ours.has(name) && theirs.has(name) && !isPartOfFormula(name);
  const names = [...new Set([...ours.keys(), ...theirs.keys()])];
  const [inWanted, inRead] = models.map((model) => meaningsIn(model, new Set(names.filter(isNamed))));
  const differing = names.filter((name) => {
    const [a, b] = [ours.get(name), theirs.get(name)];
    if (isPartOfFormula(name) && (used.has(name) || !(a && b))) return false;
    return a && b ? keyOf(inWanted(a)) !== keyOf(inRead(b)) : !used.has(name);
  });
  return isSame(wanted.scaling, read.scaling) ? differing : [...differing, SCALING];
}

export const changed = (model: Model, change: Change): Model => ({ ...model, nodes: withChange(model.nodes, change) });

/** Whether a model has a change already, in whatever words. */
export function isIn(model: Model, change: Change): boolean {
  const node = model.nodes.find(({ name }) => name === change.name);
  if (!node || !change.after) return !node && !change.after;
  const isType = change.part?.of === 'settings' && capabilitiesOf(node).literal;
  if (isType) return isSame(partOf(node, change), partOf(change.after, change));
  return differences(changed(model, change), model).length === 0;
}
