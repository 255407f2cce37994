// Which of a script's numbers get sliders.
import { isWire, type Model, type ModelNode } from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import { rolesOf } from '../../../graph/edit/roles.ts';
import { capabilitiesOf, definitionOf } from '../../../graph/nodes/catalogue.ts';
import { isGenerated } from '../core/terms.ts';

const MOST_PINNED = 6;
/** What a study varies, and what only keeps the numerics in hand. They are matched against a name's words. */
const STUDIED = /\b(ra|rayleigh|visc\w*|eta|dens\w*|rho|cohesion|friction|yield|vel\w*|rate|dip|age)\b/;
const NUMERICAL = /\b(air|tol\w*|eps\w*|penalty|per|(min|max) (visc\w*|eta)|(visc\w*|eta) (min|max))\b/;

/** The words of a Python name, in lower case and with spaces between them. */
export const wordsIn = (name: string): string =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])|_+/g, ' ')
    .trim()
    .toLowerCase();

/** Pins a few plain numbers that are shown or solved with, other than through the mesh or a swarm: first those of the flow. */
export function pinParameters(model: Model): void {
  const { nodes } = model;
  const feeding = (ends: readonly ModelNode[]): Set<ModelNode> => new Set(upstreamOf(nodes, ends));
  const { Rheology = [], Density = [], Conditions = [] } = rolesOf(nodes, model);
  const flow = feeding([...Rheology, ...Density, ...Conditions]);
  const shown = feeding(nodes.filter(({ type }) => definitionOf(type)?.family === 'Figure'));
  const sizes = feeding(nodes.filter(isGenerated));
  const cells = nodes.flatMap(({ inputs }) => Object.entries(inputs));
  const keys = new Set(cells.map(([socket, input]) => socket.startsWith('key.') && isWire(input) && input.from));
  function isParameter(node: ModelNode): boolean {
    const { value } = capabilitiesOf(node).literal && !node.settings.type ? node.inputs : { value: 0 };
    const isScalar =
      typeof value === 'string' ? /^-?[\d.]+(e-?\d+)?[ /°]/.test(value) : typeof value === 'number' && value !== 0;
    const isFree = !node.settings.unlinked && !keys.has(node.name) && !sizes.has(node);
    return isScalar && isFree && (shown.has(node) || flow.has(node)) && !NUMERICAL.test(wordsIn(node.name));
  }
  const worth = (node: ModelNode): number => 2 * Number(flow.has(node)) + Number(STUDIED.test(wordsIn(node.name)));
  const best = nodes.filter(isParameter).toSorted((a, b) => worth(b) - worth(a));
  for (const node of best.slice(0, MOST_PINNED)) node.settings.pinned = true;
}
