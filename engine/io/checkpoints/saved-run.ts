import {
  asModelError,
  distinctProblems,
  ModelError,
  tryOrUndefined,
  type Fix,
  type Problem,
  type ProblemDetails,
} from '../../base/model/problem.ts';
import { scalerFor } from '../../base/syntax/scaling.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { hash } from '../../base/util/hash.ts';
import { counted, formatCount } from '../../base/util/wording.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import { givenArray } from '../../compute/runtime/points.ts';
import { need, quickResource, type ArrayResource, type Task } from '../../compute/runtime/resource.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import { savedSettings } from '../../graph/declaration/saved.ts';
import { CLOCK, nodesOf, originsOf, particlesOf, type Contents, type State } from '../../graph/declaration/state.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import type { Step } from '../../graph/simulation/step.ts';
import type { Hdf5Header } from '../formats/hdf5/read.ts';
import { baseName } from '../formats/naming.ts';
import { versionOf, type CheckpointFolder } from './folder.ts';
import { matchesOf, rolesOf, type Matches } from './match.ts';
import type { ListedFile } from './series.ts';
import { inventoryOf, layoutOf, type Inventory, type Stored, type StoredPlace, type StoredVariable } from './stored.ts';
import { haveSameParticles, surveyOf, type Role } from './survey.ts';

const MOST_FIXES = 4;

const mistake = ({ instance }: Stored, message: string, details?: ProblemDetails): ModelError =>
  new ModelError(message, { ...details, ...instance.place });

const naming = ({ instance }: Stored, label: string, savedAs: string): Fix => ({
  label,
  node: instance.path,
  settings: { savedAs },
});

/** Contents that say why there are none. */
function absent(error: ModelError, units?: Dimension): Contents {
  const values = quickResource(hash('absent', error.message, JSON.stringify(error.details)), (): Float64Array => {
    throw error;
  });
  return { values, units };
}

function orAbsent(stored: Stored, find: () => Contents, units?: Dimension): Contents {
  try {
    return find();
  } catch (error) {
    const { message, details } = asModelError(error);
    return absent(details.node ? (error as ModelError) : mistake(stored, message, details), units);
  }
}

/** A model whose variables a folder of checkpoints fills. Nothing is solved, and an array is read only when it is needed. */
export class SavedRun {
  readonly folder: CheckpointFolder;
  /** What holds for every step: the things that keep their initial values, and the files that fill nothing. */
  readonly warnings: Problem[] = [];
  readonly matches: Matches;
  /** With one folder, it is the same for two models only if every step's state is. */
  readonly key: string;
  readonly #lowering: Lowering;
  readonly #inventory: Inventory;

  /** `lowering` is that of the model's set-up. */
  constructor(folder: CheckpointFolder, lowering: Lowering) {
    this.folder = folder;
    this.#lowering = lowering;
    this.#inventory = inventoryOf(lowering);
    this.matches = matchesOf(folder, this.#inventory);
    this.key = hash(
      layoutOf(lowering),
      [...this.matches.found].map(([{ name }, { series }]) => [name, series.name]),
    );
    for (const stored of this.#inventory.places) {
      const [own, held] = rolesOf(stored);
      const warn = (each: Stored, role: Role, things: string): number =>
        this.warnings.push({
          ...this.#unsaved(each, role, `keeps its initial ${things}`).toProblem(''),
          severity: 'warning',
        });
      const only = this.matches.found.get(stored)?.series.unnumbered;
      if (own === 'mesh' && only && !folder.soundHeader(only)) {
        const problem = mistake(stored, `${only.path} cannot be read, so the run is taken to have had this mesh`, {
          code: 'unreadable-file',
        });
        this.warnings.push({ ...problem.toProblem(''), severity: 'warning' });
      }
      if (own === 'swarm' && this.#isAsSetUp(stored)) warn(stored, own, 'particles');
      for (const variable of stored.variables) if (this.#keepsInitial(variable, stored)) warn(variable, held, 'values');
    }
  }

  /** The names of the variables that it fills. */
  get filled(): string[] {
    const variables = this.#inventory.places.flatMap((stored) => stored.variables);
    return variables.flatMap((variable) => (this.matches.found.has(variable) ? variable.name : []));
  }

  /** In the model's scaled numbers, if the files state it. */
  timeAt(step: number): number | undefined {
    const time = this.folder.timeAt(step);
    return time && tryOrUndefined(() => scalerFor(time.unit, this.#lowering.model)(time.value));
  }

  *stateAt(step: number): Task<State> {
    // No file has the time step.
    const clock = Float64Array.of(this.timeAt(step) ?? NaN, NaN, step);
    const state = new Map<string, Contents>([[CLOCK, { values: givenArray(clock) }]]);
    for (const stored of this.#inventory.places) {
      const { place } = stored;
      if (place.kind === 'mesh') {
        const nodes = yield* this.#nodes(stored, place, step);
        if (nodes) state.set(nodesOf(place), nodes);
      } else if (!this.#isAsSetUp(stored)) {
        state.set(
          particlesOf(place),
          orAbsent(stored, () => this.#particles(stored, place, step)),
        );
        // Nothing says which particle of the set-up each of these is, so no initial value can be carried over.
        state.set(
          originsOf(place),
          absent(mistake(stored, `a variable of its particles has no files in ${this.folder.name}`)),
        );
      }
      for (const variable of stored.variables.filter((each) => !this.#keepsInitial(each, stored))) {
        const units = this.#inventory.changed.get(variable.identity) ?? variable.units;
        const contents = orAbsent(variable, () => this.#values(variable, stored, step), units);
        state.set(variable.identity, { ...contents, units: contents.units ?? units });
      }
    }
    return state;
  }

  /** With every array read. Its problems say why some could not be. */
  *stepAt(number: number): Task<Step> {
    const arrays: Step['arrays'] = {};
    const problems: Problem[] = [];
    const origins = this.#inventory.places.map(({ place }) => originsOf(place as Swarm));
    for (const [name, { values, ...about }] of yield* this.stateAt(number)) {
      try {
        arrays[name] = { ...about, key: values.key, values: yield* need(values) };
      } catch (error) {
        const problem = asModelError(error).toProblem('');
        arrays[name] = { ...about, key: hash(values.key, problem.message), problem };
        // A run need not save everything.
        if (!origins.includes(name))
          problems.push(problem.code === 'not-saved' ? { ...problem, severity: 'warning' } : problem);
      }
    }
    const still = { dt: NaN, isLast: false, iterations: 0, streaks: { reversed: 0, stalled: 0 } };
    return { ...still, number, time: this.timeAt(number) ?? NaN, problems: distinctProblems(problems), arrays };
  }

  #isAsSetUp(stored: StoredPlace): boolean {
    const isSaved = [stored, ...stored.variables].some((each) => this.matches.found.has(each));
    return !isSaved && !this.#inventory.changed.has(particlesOf(stored.place as Swarm));
  }

  #keepsInitial(variable: StoredVariable, holder: StoredPlace): boolean {
    if (this.matches.found.has(variable) || this.#inventory.changed.has(variable.identity)) return false;
    return holder.place.kind === 'mesh' || this.#isAsSetUp(holder);
  }

  #unsaved(stored: Stored, role: Role, outcome: string): ModelError {
    const { size } = stored as Partial<StoredVariable>;
    const spare = this.matches.spare.filter(
      (each) => each.role === role && (size ?? each.header.columns) === each.header.columns,
    );
    const fixes = spare
      .slice(0, MOST_FIXES)
      .map(({ series: { name } }) => naming(stored, `Its files are those named ${name}`, name));
    return mistake(stored, `no files in ${this.folder.name} could be matched to it, so it ${outcome}`, {
      code: 'not-saved',
      fixes,
    });
  }

  #fileOf(stored: Stored, role: Role, step: number): ListedFile {
    const match = this.matches.found.get(stored);
    if (!match) throw this.#unsaved(stored, role, 'has no values at these steps');
    const { steps, unnumbered, name } = match.series;
    const file = match.isFixed ? unnumbered : steps.get(step);
    if (file) return file;
    if (!unnumbered || steps.size > 0)
      throw mistake(stored, `${this.folder.name} has no file of ${name} for step ${step}`, { code: 'missing-file' });
    const only = baseName(unnumbered.path);
    throw mistake(
      stored,
      `${only} has no step in its name: does it hold for every step, or only for the last one saved?`,
      {
        code: 'not-saved',
        fixes: [naming(stored, 'It never changes: use it at every step', only)],
      },
    );
  }

  /** A file's numbers as the model's own. */
  #array(stored: Stored, file: ListedFile, columns: number): Contents {
    const header = this.folder.header(file);
    if (header.columns !== columns)
      throw new ModelError(
        `${file.path} has ${counted(header.columns, 'number')} in a row, where ${columns} are needed`,
      );
    const unit =
      savedSettings(stored.call).savedUnit.trim() || (header.units === 'dimensionless' ? undefined : header.units);
    const { model } = this.#lowering;
    const scale = scalerFor(unit, model);
    const read = (): Float64Array => {
      const { values } = this.folder.read(file);
      if (unit) values.forEach((value, i) => (values[i] = scale(value)));
      return values;
    };
    const key = hash('saved', this.folder.name, versionOf(file), unit, unit && scale(1));
    const values: ArrayResource = { ...quickResource(key, read), node: stored.instance.owner };
    return { values, units: unit ? parseUnit(unit).dimension : undefined };
  }

  #particles(stored: StoredPlace, swarm: Swarm, step: number): Contents {
    return { values: this.#array(stored, this.#fileOf(stored, 'swarm', step), swarm.dimension).values };
  }

  /** The file that has a mesh's nodes at a step. With none, they are where the model has them. */
  #meshFile(stored: StoredPlace, mesh: Mesh, step: number): ListedFile | undefined {
    const series = this.matches.found.get(stored)?.series;
    if (this.#inventory.changed.has(nodesOf(mesh)) && !series?.steps.size)
      throw mistake(stored, `the Run moves it, but ${this.folder.name} has no file of it for each step`, {
        code: 'not-saved',
      });
    if (!series?.steps.size) return this.folder.soundHeader(series?.unnumbered) && series?.unnumbered;
    // A script may save a mesh that never moves only with its first step.
    const isOnce = series.steps.size === 1 && !this.#inventory.changed.has(nodesOf(mesh));
    return isOnce ? [...series.steps.values()][0] : this.#fileOf(stored, 'mesh', step);
  }

  #checkResolution(stored: StoredPlace, { grid }: Mesh, header: Hdf5Header | undefined): void {
    const resolution = header?.mesh?.resolution;
    if (!resolution || String(resolution) === String(grid.resolution)) return;
    const [saved, own] = [resolution, grid.resolution].map((counts) => counts.join(' × '));
    const inputs = { [stored.instance.definition?.resolution ?? '']: `(${resolution.join(', ')})` };
    throw mistake(stored, `the run in ${this.folder.name} had ${saved} elements, but this mesh has ${own}`, {
      fixes: [{ label: `Set the resolution to (${resolution.join(', ')})`, node: stored.instance.path, inputs }],
    });
  }

  /** Nothing where the run's nodes are the model's own, since a regular mesh is far quicker to search. */
  *#nodes(stored: StoredPlace, mesh: Mesh, step: number): Task<Contents | undefined> {
    try {
      const file = this.#meshFile(stored, mesh, step);
      if (!file) return undefined;
      const header = this.folder.header(file);
      this.#checkResolution(stored, mesh, header);
      if (header.rows !== mesh.count)
        throw new ModelError(
          `${file.path} has ${formatCount(header.rows)} nodes, but this mesh has ${formatCount(mesh.count)}`,
        );
      const { values } = this.#array(stored, file, mesh.dimension);
      const [saved, own] = [yield* need(values), yield* need(mesh.coordinates)];
      const { min, max } = mesh.grid;
      const slack = min.map((low, axis) => (header.storage === 'float' ? 1e-6 : 1e-12) * Math.max(max[axis], -low));
      return saved.every((value, i) => Math.abs(value - own[i]) <= slack[i % mesh.dimension]) ? undefined : { values };
    } catch (error) {
      return orAbsent(stored, () => {
        throw error;
      });
    }
  }

  #values(variable: StoredVariable, holder: StoredPlace, step: number): Contents {
    const { on, size } = variable;
    const file = this.#fileOf(variable, rolesOf(holder)[1], step);
    const header = this.folder.header(file);
    const rows = `${file.path} has ${counted(header.rows, 'row')}`;
    if (on.kind === 'mesh') {
      this.#checkResolution(
        holder,
        on,
        this.folder.soundHeader(this.#meshFile(holder, holder.place as Mesh, step)) ?? header,
      );
      if (header.rows !== on.count || header.shares)
        throw new ModelError(`${rows}, which are not those of this mesh's ${formatCount(on.count)} nodes`);
      return this.#array(variable, file, size);
    }
    const points = this.#fileOf(holder, 'swarm', step);
    const swarm = this.folder.header(points);
    if (!haveSameParticles(header, swarm))
      throw new ModelError(
        `${rows}, which are not those of the ${formatCount(swarm.rows)} particles in ${points.path}: they were not saved together`,
      );
    const surveyed = surveyOf(this.folder).get(this.matches.found.get(variable)?.series.name ?? '');
    const isElsewhere = header.swarmFile
      ? baseName(header.swarmFile) !== baseName(points.path)
      : surveyed?.isStated && surveyed.swarms[0] !== this.matches.found.get(holder)?.series;
    if (isElsewhere)
      throw new ModelError(
        `${file.path} belongs to ${header.swarmFile ?? surveyed?.swarms[0].name}, and not to ${points.path}`,
      );
    return { ...this.#array(variable, file, size), swarm: on.family };
  }
}
