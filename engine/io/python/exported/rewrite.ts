// Puts a call of a node in place of the statements that a footer says are that node.
import { AXES } from '../../../base/model/names.ts';
import { append } from '../../../base/util/lists.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import { WALL_NAMES } from '../../../graph/nodes/systems/walls.ts';
import type { Footer } from '../../export/writer/footer.ts';
import type { Argument, Expression, Statement, StatementOf } from '../syntax/tree.ts';
import { statementsIn } from '../syntax/tree.ts';
import { ALIAS, AS_NOW, DEGREES, DOUBLE, NODE, TYPED } from './natives.ts';
import { assignedBy, callOf, functionsOf, nameIn, namesIn, partsIn, rewritten } from './syntax.ts';

type Assignment = StatementOf<'assign'>;
/** What takes the place of some statements, or `null` for those that go. */
type Changes = Map<Statement | Expression, Statement | null>;

const asNode = (statement: Assignment, name: string, args: Argument[]): Statement => ({
  ...statement,
  value: callOf(NODE, [{ value: { kind: 'constant', value: name } }, ...args]),
});

/** The names that go into what a function evaluates, and so are read at its call and not later. */
function evaluatedBy({ body }: StatementOf<'def'>): Set<string> {
  const names = new Set(
    partsIn(body).flatMap((part) => (part.kind === 'attribute' && part.name === 'evaluate' ? namesIn(part.owner) : [])),
  );
  for (const statement of body.toReversed())
    if (assignedBy(statement).some((name) => name && names.has(name)))
      for (const name of namesIn(statement)) names.add(name);
  return names;
}

/** The function that an assignment calls, if it is one of the script's own. */
export function calledBy(
  statement: Statement,
  functions: ReturnType<typeof functionsOf>,
): StatementOf<'def'> | undefined {
  const value = statement.kind === 'assign' ? statement.value : undefined;
  return value?.kind === 'call' ? functions.get(nameIn(value.callee) ?? '') : undefined;
}

function changeCall(statement: Assignment, name: string, definition: StatementOf<'def'>, changes: Changes): void {
  const { args } = statement.value as Expression & { kind: 'call' };
  const parameters = definition.parameters.map((parameter) => parameter.name);
  const named = args.map(({ name: own, value }, i) => ({ name: own ?? parameters[i], value }));
  const isWhole =
    named.length === parameters.length && parameters.every((own) => named.some((arg) => arg.name === own));
  const evaluated = evaluatedBy(definition);
  const given = named.map((arg) =>
    evaluated.has(arg.name) ? { ...arg, value: callOf(AS_NOW, [{ value: arg.value }]) } : arg,
  );
  if (isWhole) changes.set(statement, asNode(statement, name, given));
}

const dataOf = (expression: Expression | undefined): string | undefined =>
  expression?.kind === 'attribute' && expression.name === 'data' ? nameIn(expression.owner) : undefined;

/** The set in `variable.data[set.data] = …`. */
function storedOn(statement: Statement, variable: string): string | undefined {
  const [target] = statement.kind === 'assign' ? statement.targets : [];
  if (target?.kind !== 'subscript' || dataOf(target.owner) !== variable) return undefined;
  return dataOf(target.key.kind === 'sequence' ? target.key.items[0] : target.key);
}

/** The function in `f.evaluate(set)` or `f.evaluate(set)[:, 0]`, or the vector in `v[0]`, or else a number as it stands. */
function storedValue({ value }: Assignment): Expression {
  const whole = value.kind === 'subscript' && /^(call|name)$/.test(value.owner.kind) ? value.owner : value;
  const callee = whole.kind === 'call' ? whole.callee : undefined;
  return callee?.kind === 'attribute' && callee.name === 'evaluate' ? callee.owner : whole;
}

/** The same for a variable of some size, whose typed numbers are stored one component at a time. */
function storedVector(stores: readonly Assignment[], size: number): Expression {
  const whole = storedValue(stores[0]);
  if (size === 1 || whole !== stores[0].value) return whole;
  const items = Array<Expression>(size).fill({ kind: 'number', value: 0, isInt: false });
  for (const {
    targets: [target],
    value,
  } of stores) {
    const column = target.kind === 'subscript' && target.key.kind === 'sequence' ? target.key.items[1] : undefined;
    if (column?.kind === 'number' && column.value < size) items[column.value] = value;
  }
  return { kind: 'sequence', type: 'tuple', items };
}

const fluxOf = ({ value }: Assignment): Expression | undefined =>
  value.kind === 'call' ? value.args.find(({ name }) => name === 'fn_flux')?.value : undefined;

/** A condition is made in one place, and its values are stored in its variable in others. Its node has them all. */
function changeCondition(
  made: Assignment,
  name: string,
  isByWall: boolean,
  all: readonly Statement[],
  changes: Changes,
): void {
  const [variable, sets] = made.value.kind === 'call' ? made.value.args.map(({ value }) => value) : [];
  const held = nameIn(variable);
  if (!held || sets?.kind !== 'sequence') return;
  const inputs = new Map([['variable', variable]]);
  const sockets = new Map(isByWall ? WALL_NAMES.map((wall) => [`${name}_${wall}`, wall]) : []);
  sets.items.forEach((set, axis) => {
    const [own, flux] = [nameIn(set), fluxOf(made)];
    if (own && flux && sockets.has(own)) inputs.set(sockets.get(own) as string, flux);
    if (!own || isByWall) return;
    inputs.set(AXES[axis], set);
    sockets.set(own, 'value');
  });
  const stores = new Map<string, Assignment[]>();
  for (const statement of all) {
    if (statement.kind !== 'assign') continue;
    const [own = ''] = assignedBy(statement);
    // What is stored before the condition is made is the variable's own.
    const isLater = all.indexOf(statement) > all.indexOf(made);
    const [socket, wall] = [(isLater && storedOn(statement, held)) || '', own.replace(/_flux$/, '')].map((set) =>
      sockets.get(set),
    );
    const flux = wall && fluxOf(statement);
    if (socket) append(stores, socket, statement);
    if (isByWall && wall && flux) inputs.set(wall, flux);
    if (socket || (isByWall && wall)) changes.set(statement, null);
    if (isByWall && flux)
      for (const use of partsIn(all)) if (use.kind === 'name' && use.name === own) changes.set(use, null);
  }
  for (const [socket, own] of stores)
    inputs.set(socket, isByWall ? storedValue(own[0]) : storedVector(own, sets.items.length));
  changes.set(made, asNode(made, name, [...inputs].map(([socket, value]) => ({ name: socket, value })))); // oxfmt-ignore
}

/** A Projection is a variable and its projector, and In set is a test of a mask. Their nodes need neither. */
function changeFilled(made: Assignment, name: string, all: readonly Statement[], changes: Changes): void {
  const [mask, projector] = [`${name}_mask`, `${name}_projector`];
  const own = all.filter((statement) => {
    const subject =
      statement.kind === 'assign' ? statement.targets : statement.kind === 'expression' && statement.value;
    return [mask, projector].includes(namesIn(subject)[0]);
  });
  const set = own.map((statement) => storedOn(statement, mask)).find(Boolean);
  const [first] = own;
  const args = first?.kind === 'assign' && first.value.kind === 'call' ? first.value.args : [];
  const callee = made.value.kind === 'call' ? made.value.callee : undefined;
  const swarm = args.filter((arg) => arg.name === 'voronoi_swarm').map(({ value }) => ({ name: 'swarm', value }));
  const inputs: Argument[] | false = set
    ? [{ name: 'set', value: { kind: 'name', name: set } }]
    : callee?.kind === 'attribute' &&
      args.length > 1 && [{ name: 'mesh', value: callee.owner }, { name: 'value', value: args[1].value }, ...swarm];
  if (!inputs) return;
  for (const statement of own) changes.set(statement, null);
  changes.set(made, asNode({ ...made, note: made.note ?? first.note }, name, inputs));
}

/**
 * Underworld has no cast, so an int variable that is wanted as doubles has a copy, filled after each store in it.
 * Takes out each copy that is still no more than that, and gives the casts that stand for them.
 */
function castsOf(all: readonly Statement[], { notNodes }: Footer, changes: Changes): Map<string, Expression> {
  const casts = new Map<string, Expression>();
  for (const copy of [...notNodes].filter((name) => name.endsWith('_as_double'))) {
    const [made, ...others] = all.filter((statement) => assignedBy(statement).includes(copy));
    if (!made || others.length > 0) continue;
    const variable = copy.replace(/_as_double$/, '');
    const later = all.slice(all.indexOf(made));
    const storesIn = (name: string): Statement[] =>
      later.filter(
        (one) => one.kind === 'assign' && one.targets[0].kind === 'subscript' && dataOf(one.targets[0].owner) === name,
      );
    const accesses = (name: string): Set<unknown> =>
      new Set(
        partsIn(later).filter(
          (part) => part.kind === 'attribute' && part.name !== 'evaluate' && nameIn(part.owner) === name,
        ),
      );
    const [fills, causes] = [storesIn(copy), [made, ...storesIn(variable)]];
    const isFill = (fill: Statement, i: number): boolean =>
      later[later.indexOf(causes[i]) + 1] === fill &&
      !storedOn(fill, copy) &&
      nameIn(storedValue(fill as Assignment)) === variable;
    const areAll = accesses(copy).size === fills.length && accesses(variable).size === causes.length - 1;
    if (!areAll || fills.length !== causes.length || !fills.every(isFill)) continue;
    for (const statement of [made, ...fills]) changes.set(statement, null);
    casts.set(copy, callOf(DOUBLE, [{ value: { kind: 'name', name: variable } }]));
  }
  return casts;
}

/** Each use of `x` is the coordinate anew, so that it is not taken for a node that is that coordinate. */
function coordinatesOf(statements: readonly Statement[], { notNodes }: Footer): Map<string, Assignment> {
  const uses = partsIn(statements).flatMap((part) => ('target' in part ? namesIn(part.target) : []));
  const found = AXES.filter((axis) => notNodes.has(axis) && !uses.includes(axis)).flatMap((axis) => {
    const [only, ...others] = statementsIn(statements).filter((statement) => assignedBy(statement).includes(axis));
    const isCoordinate = only?.kind === 'assign' && only.value.kind === 'subscript' && namesIn(only.value).length === 1;
    return isCoordinate && others.length === 0 && only.targets[0].kind === 'name' ? [[axis, only] as const] : [];
  });
  return new Map(found);
}

/** `math.radians(50.0)` is how `50°` is written. */
function inDegrees(part: Statement | Expression): Expression | undefined {
  if (part.kind !== 'call' || part.callee.kind !== 'attribute' || part.args.length !== 1) return undefined;
  const [{ value }] = part.args;
  const [sign, size] = value.kind === 'unary' && value.operator === '-' ? ['-', value.value] : ['', value];
  if (nameIn(part.callee.owner) !== 'math' || part.callee.name !== 'radians' || size.kind !== 'number')
    return undefined;
  return callOf(DEGREES, [{ value: { kind: 'constant', value: `${sign}${size.value}` } }]);
}

const isFloat = (part: Expression): boolean =>
  part.kind === 'unary' ? isFloat(part.value) : part.kind === 'number' && !part.isInt;

/** Keeps the numbers of `0.001 - 1.0` or of `a - 0.0` as they were typed, where they would be worked out. */
function unfolded(part: Statement | Expression): Expression | undefined {
  if (part.kind !== 'binary' || !isFloat(part.right)) return undefined;
  const isZero = part.right.kind === 'number' && part.right.value === 0;
  if (!isFloat(part.left) && !isZero) return undefined;
  return { ...part, right: callOf(TYPED, [{ value: part.right }]) };
}

/** An export's statements, with calls of the nodes in its footer. */
export function withNodes(statements: readonly Statement[], footer: Footer): Statement[] {
  const [all, functions, changes]: [Statement[], ReturnType<typeof functionsOf>, Changes] = [
    statementsIn(statements),
    functionsOf(statements),
    new Map(),
  ];
  for (const statement of all) {
    const [name = ''] = assignedBy(statement);
    const { expand, conditions, isFilled } = definitionOf(footer.entries.get(name)?.type ?? '') ?? {};
    const definition = expand && calledBy(statement, functions);
    if (definition) changeCall(statement as Assignment, name, definition, changes);
    if (isFilled) changeFilled(statement as Assignment, name, all, changes);
    if (conditions) changeCondition(statement as Assignment, name, conditions === 'walls', all, changes);
  }
  // A second name for a function is a node too, unless it is there to be written to.
  const owners = new Set(
    partsIn(statements).flatMap((part) =>
      part.kind === 'attribute' && part.name !== 'evaluate' ? nameIn(part.owner) : [],
    ),
  );
  const coordinates = coordinatesOf(statements, footer);
  for (const statement of statements) {
    const other = statement.kind === 'assign' && nameIn(statement.value);
    if (other && !coordinates.has(other) && !assignedBy(statement).some((name) => owners.has(name)))
      changes.set(statement, { ...statement, value: callOf(ALIAS, [{ value: statement.value }]) } as Statement);
  }
  const casts = castsOf(all, footer, changes);
  const withCalls = rewritten([...statements], (part) => changes.get(part));
  const meaningOf = (part: Statement | Expression): Expression | undefined =>
    part.kind === 'name' && !targets.has(part)
      ? (coordinates.get(part.name)?.value ?? casts.get(part.name))
      : undefined;
  const targets = new Set<unknown>(
    withCalls.flatMap((statement) => (statement.kind === 'assign' ? statement.targets : [])),
  );
  return rewritten(withCalls, (part) => meaningOf(part) ?? inDegrees(part) ?? unfolded(part));
}
