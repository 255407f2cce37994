// Which series of a folder fills which of a model's meshes, swarms and variables.
import { savedSettings } from '../../graph/declaration/saved.ts';
import { baseName } from '../formats/naming.ts';
import type { CheckpointFolder } from './folder.ts';
import type { Series } from './series.ts';
import type { Inventory, Stored, StoredPlace } from './stored.ts';
import { surveyOf, type Role, type Surveyed } from './survey.ts';

interface Match {
  series: Series;
  /** The model names its one unnumbered file, which therefore holds for every step. */
  isFixed?: boolean;
}

export interface Matches {
  found: Map<Stored, Match>;
  /** The series that fill nothing. */
  spare: Surveyed[];
}

/** What `temperature`, `temperatureField` and `Temperature_var` have in common. */
const gist = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/(?<=.)(field|variable|var|tracers)$/, '');

export const rolesOf = ({ place }: StoredPlace): [own: Role, variables: Role] =>
  place.kind === 'mesh' ? ['mesh', 'meshVariable'] : ['swarm', 'swarmVariable'];

/** By the names that its script saves them under, then by their own, and for a mesh or a swarm by what it holds. */
export function matchesOf(folder: CheckpointFolder, { places }: Inventory): Matches {
  const survey = surveyOf(folder);
  const all = [...folder.listing.series.values()];
  const found = new Map<Stored, Match>();
  const roles = new Map<Stored, Role>(
    places.flatMap((stored): [Stored, Role][] => {
      const [own, held] = rolesOf(stored);
      return [[stored, own], ...stored.variables.map((variable): [Stored, Role] => [variable, held])];
    }),
  );
  const isSpare = (series: Series): boolean => ![...found.values()].some((match) => match.series === series);
  const spareOf = (role: Role): Series[] => all.filter((each) => survey.get(each.name)?.role === role && isSpare(each));

  /** Makes each match that leaves no doubt on either side. */
  function pair(candidatesOf: (stored: Stored, role: Role) => Series[]): void {
    const wishes = [...roles]
      .filter(([stored]) => !found.has(stored))
      .map(([stored, role]) => ({ stored, candidates: candidatesOf(stored, role) }));
    for (const { stored, candidates } of wishes) {
      const rivals = wishes.filter((other) => other.candidates.includes(candidates[0]));
      if (candidates.length === 1 && rivals.length === 1) found.set(stored, { series: candidates[0] });
    }
  }

  for (const stored of roles.keys()) {
    const { savedAs } = savedSettings(stored.call);
    const fixed = all.find(({ unnumbered }) => unnumbered && baseName(unnumbered.path) === savedAs);
    const series = fixed ?? folder.listing.series.get(savedAs);
    if (series) found.set(stored, { series, isFixed: Boolean(fixed) });
  }
  // A variable's file with no step is an input or a last result, and no part of any step.
  const isUsable = ({ steps }: Series, role: Role): boolean => steps.size > 0 || role === 'mesh' || role === 'swarm';
  pair(({ name }, role) => all.filter((series) => series.name === name && isSpare(series) && isUsable(series, role)));
  pair(({ name }, role) =>
    spareOf(role).filter((series) => gist(series.name) === gist(name) && isUsable(series, role)),
  );
  pair((stored, role) => {
    const variables = role === 'swarm' ? (stored as StoredPlace).variables : [];
    const lists = variables.flatMap((variable) => survey.get(found.get(variable)?.series.name ?? '') ?? []);
    return lists.length > 0
      ? spareOf(role).filter((series) => lists.every(({ swarms }) => swarms.includes(series)))
      : [];
  });
  pair((_, role) => (role === 'mesh' ? spareOf(role) : []));
  return { found, spare: [...survey.values()].filter(({ series }) => isSpare(series) && series.steps.size > 0) };
}
