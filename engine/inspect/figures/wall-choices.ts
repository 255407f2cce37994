// How to give one wall of a figure another condition.
import { wire } from '../../base/model/build.ts';
import { AXES } from '../../base/model/names.ts';
import type { Fix } from '../../base/model/problem.ts';
import { inRow, unusedRowKey, type Call, type Term } from '../../base/model/types.ts';
import { combineSets, WALLS, wallSet, type IndexSet } from '../../compute/mesh/index-set.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { contextOf, type Lowering } from '../../graph/lowering/lowering.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { choicesFor, WALL_NAMES } from '../../graph/nodes/systems/walls.ts';
import { conditionsInUse, type ConditionInUse } from './conditions.ts';

export interface WallOffer {
  /** The nodes that say what holds there now. */
  nodes: string[];
  /** The changes that make each choice hold. There are none if a group sets the wall. */
  choices: { choice: string; hasValue: boolean; fixes: Fix[] }[];
}

function* sizeOf(set: IndexSet): Task<number> {
  return (yield* need(set.rows)).length;
}

/** A set without one wall, but with the corners of any whole wall beside it. Nothing if it has only those corners. */
function* without(set: IndexSet, given: Term, wall: number): Task<Term | undefined> {
  const { mesh } = set;
  const whole: number[] = [];
  for (const other of [0, 1, 2, 3])
    if (other !== wall && (yield* sizeOf(combineSets('difference', wallSet(mesh, [other]), set))) === 0)
      whole.push(other);
  const rest = combineSets('difference', set, wallSet(mesh, whole));
  const onWall = yield* sizeOf(combineSets('intersection', rest, wallSet(mesh, [wall])));
  if (onWall === 0) return undefined;

  const named = (name: string): Call => ({
    type: 'wall',
    settings: { wall: name },
    inputs: { mesh: wire(mesh.family) },
  });
  const combined = (operation: string, a: Term, b: Term): Call => ({
    type: 'combineSets',
    settings: { operation },
    inputs: { a, b },
  });
  const hasMore = onWall < (yield* sizeOf(rest));
  const kept = whole.filter((other) => !hasMore || other >> 1 !== wall >> 1).map((other) => named(WALLS[other]));
  if (hasMore) kept.unshift(combined('difference', given, named(WALLS[wall])));
  return kept.length > 0 ? kept.reduce((a, b) => combined('union', a, b)) : named('Empty');
}

/** Takes a wall out of a condition's index sets. */
function* release({ node, constraints }: ConditionInUse, wall: number): Task<Fix[]> {
  const inputs: Record<string, Term> = {};
  for (const { sets } of constraints) {
    for (const [i, set] of sets.entries()) {
      const smaller = set && (yield* without(set, node.inputs[AXES[i]], wall));
      if (smaller) inputs[AXES[i]] = smaller;
    }
  }
  return Object.keys(inputs).length > 0 ? [{ label: 'Release the wall', node: node.name, inputs }] : [];
}

/** The wall goes to the node that has a choice for each. If there is none, one is added that leaves the others alone. */
export function* wallOffer(lowering: Lowering, variable: string, wall: number): Task<WallOffer> {
  const conditions = conditionsInUse(lowering).filter((each) => each.variable.identity === variable);
  if (conditions.length === 0) return { nodes: [], choices: [] };
  const { type, free, choices } = choicesFor(conditions[0].variable.size > 1, wall, contextOf(lowering.model));
  const name = WALL_NAMES[wall];
  const owner = conditions.findLast(({ node }) => capabilitiesOf(node).conditions === 'walls')?.node;

  const released: Fix[] = [];
  for (const condition of conditions) {
    const { node } = condition;
    const kind = capabilitiesOf(node).conditions;
    const fixes = kind === 'walls' ? [] : yield* release(condition, wall);
    if (!kind && fixes.length > 0) return { nodes: [node.name], choices: [] };
    released.push(...fixes);
    if (kind === 'walls' && node !== owner) released.push({ label: free, node: node.name, settings: { [name]: free } });
  }

  const { user, node: first } = conditions[0];
  function fixFor(choice: string, value: Term | undefined): Fix[] {
    const inputs = value === undefined ? {} : { [name]: value };
    if (owner) return [{ label: choice, node: owner.name, settings: { [name]: choice }, inputs }];
    if (choice === free) return [];
    const settings = { ...Object.fromEntries(WALL_NAMES.slice(0, 4).map((each) => [each, free])), [name]: choice };
    const rows = user.rows ?? [];
    const row = unusedRowKey(rows);
    const walls = { type, settings, inputs: { variable: first.inputs.variable, ...inputs } };
    return [{ label: choice, node: user.name, rows: [...rows, row], inputs: { [inRow('condition', row)]: walls } }];
  }
  const nodes = [...released.map(({ node }) => node), ...(owner ? [owner.name] : [])];
  return {
    nodes,
    choices:
      owner || user.rows
        ? choices.map(({ choice, value }) => ({
            choice,
            hasValue: value !== undefined,
            fixes: [...released, ...fixFor(choice, value)],
          }))
        : [],
  };
}
