// What each series of a folder is, from a sample of its files and with no model to go by.
import { memoizeWeak } from '../../base/util/memoize.ts';
import type { Hdf5Header } from '../formats/hdf5/read.ts';
import { baseName } from '../formats/naming.ts';
import { nodeCount } from '../open/drop/guess-mesh.ts';
import type { CheckpointFolder } from './folder.ts';
import type { ListedFile, Series } from './series.ts';

export type Role = 'mesh' | 'meshVariable' | 'swarm' | 'swarmVariable';

interface Sample {
  series: Series;
  step?: number;
  file: ListedFile;
  header: Hdf5Header;
}

export interface Surveyed extends Sample {
  role: Role;
  /** The swarms that a swarm variable may belong to. */
  swarms: Series[];
  /** An XDMF file or a link names its one swarm. */
  isStated: boolean;
}

const TRIED = 8;

/** Its first sound file. A job that is still running may be half way through the last. */
function sampleOf(folder: CheckpointFolder, series: Series): Sample[] {
  const steps = [...series.steps.keys()].toSorted((a, b) => a - b).slice(0, TRIED);
  for (const step of [...steps, undefined]) {
    const file = step === undefined ? series.unnumbered : series.steps.get(step);
    const header = folder.soundHeader(file);
    if (file && header) return [{ series, step, file, header }];
  }
  return [];
}

/** Whether two files have as many particles, on each process. */
export const haveSameParticles = (a: Hdf5Header, b: Hdf5Header): boolean =>
  a.rows === b.rows &&
  (!a.shares || !b.shares || a.shares.length !== b.shares.length || String(a.shares) === String(b.shares));

const fileAt = ({ steps, unnumbered }: Series, step = -1): ListedFile | undefined => steps.get(step) ?? unnumbered;

const SWARM_NAME = /(swarm|tracers?|markers?|coords?|coordinates)\d*$|^(particle|point)s?$/i;

const couldBeSwarm = ({ header: { columns, storage, kind } }: Sample): boolean =>
  (columns === 2 || columns === 3) && (storage === 'double' || storage === 'float') && kind !== 'swarmVariable';

/** Those of its sound series, by name. */
export const surveyOf = memoizeWeak((folder: CheckpointFolder): Map<string, Surveyed> => {
  const { series: all } = folder.listing;
  // An exported script saves its solvers' own particle variables as swarm-0, swarm-1 and so on, only to restart from.
  const isInternal = ({ name }: Series): boolean => all.has(/^(.+)-\d+$/.exec(name)?.[1] ?? '');
  const samples = [...all.values()]
    .filter((series) => !isInternal(series))
    .flatMap((series) => sampleOf(folder, series));
  const resolutions = samples.flatMap(({ header }) => (header.mesh ? [header.mesh.resolution] : []));
  const fitsMesh = ({ rows }: Hdf5Header): boolean =>
    resolutions.some((counts) =>
      (['Q1', 'Q2', 'dQ0', 'dPc1'] as const).some((each) => nodeCount(each, counts) === rows),
    );
  const isOnMesh = ({ header }: Sample): boolean =>
    header.kind ? header.kind === 'mesh' || header.kind === 'meshVariable' : fitsMesh(header);
  const particles = samples.filter((sample) => !isOnMesh(sample));

  const indexes = new Map(
    [...new Set(particles.map(({ step }) => step))].map((step) => [step, [...folder.indexesAt(step ?? -1)]]),
  );
  /** The series that has a sample's points, by its link or by XDMF. For a swarm, that is itself. */
  function stated({ file, header, step }: Sample): Sample | undefined {
    const named =
      header.swarmFile ?? indexes.get(step)?.find(({ files }) => files.includes(baseName(file.path)))?.geometry;
    return particles.find(({ series }) => named && baseName(fileAt(series, step)?.path ?? '') === baseName(named));
  }
  function fits({ series, step, header }: Sample, swarm: Sample): boolean {
    const points = folder.soundHeader(fileAt(swarm.series, step));
    if (points) return haveSameParticles(header, points);
    const own = folder.soundHeader(fileAt(series, swarm.step));
    return own !== undefined && haveSameParticles(own, swarm.header);
  }

  const sure = particles.filter((sample) => {
    const owner = stated(sample);
    return owner ? owner === sample : couldBeSwarm(sample) && SWARM_NAME.test(sample.series.name);
  });
  // A swarm's file is a vector variable like any other, so one that suits no sure swarm may be a swarm itself.
  const swarms = particles.filter(
    (sample) =>
      sure.includes(sample) || (couldBeSwarm(sample) && !stated(sample) && !sure.some((swarm) => fits(sample, swarm))),
  );

  function surveyed(sample: Sample): Surveyed {
    const plain = { ...sample, swarms: [], isStated: false };
    if (isOnMesh(sample)) return { ...plain, role: sample.header.kind === 'mesh' ? 'mesh' : 'meshVariable' };
    if (swarms.includes(sample)) return { ...plain, role: 'swarm' };
    const owner = stated(sample);
    const fitting = owner ? [owner] : swarms.filter((swarm) => fits(sample, swarm));
    // Old files have no attributes, and one that suits no swarm is likelier a mesh's.
    if (fitting.length === 0 && !sample.header.kind) return { ...plain, role: 'meshVariable' };
    const prefixed = fitting.filter(({ series }) => sample.series.name.startsWith(`${series.name}_`));
    const likely = prefixed.length === 1 ? prefixed : fitting;
    return { ...sample, role: 'swarmVariable', swarms: likely.map(({ series }) => series), isStated: Boolean(owner) };
  }
  return new Map(samples.map((sample) => [sample.series.name, surveyed(sample)]));
});
