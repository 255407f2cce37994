// A sheet is some figures as panels, sampled afresh for their size, and ready to be painted on any device.
import type { FigureSubject, Picture, Spans } from '../../engine/web/inspect.ts';
import type { Size } from '../../engine/web/model.ts';
import type { Device } from '../figures/paint/device.ts';
import { plainText, type Text } from '../figures/paint/pen.ts';
import { joined, numberText } from '../figures/paint/ticks.ts';
import { poseKey, poseOf, shownPictures } from '../figures/state.ts';
import { viewingOf } from '../figures/use-picture.ts';
import { useShowing } from '../timeline/state.ts';
import { displayUnit } from '../units/display.ts';
import { layOutGrid, type GridOptions, type Panel, type Rows } from './grid.ts';
import { jointSpans, overlaid, VARIANT_COLOURS } from './joint.ts';
import { imageOf, paintPanel } from './paint-panel.ts';
import { OPEN_MODEL, type Study, type Variant } from './study.ts';

export interface NamedFigure {
  /** As on the page. */
  name: string;
  subject: FigureSubject;
  /** In place of its own. */
  title?: string;
}

/** Lengths are in the pixels of a layout, in which text is as large as on the page. */
export interface SheetOptions extends GridOptions {
  columns: number;
  /** The pixels of its images, to one of those. */
  ratio: number;
  isDraft: boolean;
  isTransparent?: boolean;
  showsLetters?: boolean;
  showsTime?: boolean;
  showsLines?: boolean;
  showsConditions?: boolean;
  /** The spans to draw each figure with, by its name. */
  held?: Record<string, Spans>;
}

export interface Sheet extends Size {
  panels: Panel[];
  /** Why some panels are missing, or cut off. */
  problems: string[];
  description: string;
  paint(device: Device): void;
}

interface Sample {
  figure: NamedFigure;
  /** Its place in the study. */
  place: number;
  picture: Picture;
}

/** Until a picture of it is `known`, it is only surveyed. */
function pictureOf(
  { name, subject }: NamedFigure,
  variant: Variant,
  size: Size,
  options: Pick<SheetOptions, 'ratio' | 'isDraft'>,
  known?: Picture,
  held?: Spans,
): Promise<Picture> {
  const last = shownPictures.get(name) ?? known;
  const { width, height } = size;
  const viewing = viewingOf(last, size, poseOf(poseKey(name, last)), options.ratio);
  return variant.ask('picture', {
    subject,
    viewing: { ...viewing, width, height, held: viewing.held ?? held, isSurvey: !known },
    isDraft: options.isDraft,
  });
}

const SURVEY_SIZE = { width: 400, height: 400 };

/** A first look at each figure of each variant, for its shape and its range. */
export async function survey(
  figures: readonly NamedFigure[],
  study: Study,
  isDraft: boolean,
): Promise<{ samples: Sample[]; problems: string[] }> {
  const problems = new Set<string>();
  const asked = figures.flatMap((figure) =>
    study.cases.map(async ({ value, variant }, place) => {
      try {
        return [{ figure, place, picture: await pictureOf(figure, variant, SURVEY_SIZE, { ratio: 1, isDraft }) }];
      } catch (error) {
        const which = study.constant ? `${figure.name} with ${study.constant} = ${value}` : figure.name;
        problems.add(`${which} is left out: ${(error as Error).message}`);
        return [];
      }
    }),
  );
  return { samples: (await Promise.all(asked)).flat(), problems: [...problems] };
}

export const spansOf = (samples: readonly Sample[], name: string): Spans[] =>
  samples.flatMap(({ figure, picture }) => (figure.name === name && picture.kind === 'stack' ? [picture.spans] : []));

function momentOf({ useSolver, useShown }: Variant, sign = '='): { moment?: Text; time?: number } {
  const [loop, { shown }] = [useSolver.getState().steps?.loop, useShown.getState()];
  if (!loop || !shown || useShowing.getState().isBeforeSolve) return {};
  if (Number.isNaN(shown.time)) return { moment: `step ${shown.number}`, time: shown.number };
  const { fromScaled, label } = displayUnit(loop.timeUnits);
  return {
    moment: joined(`t ${sign} `, numberText(fromScaled(shown.time), 3), label && ` ${label}`),
    time: shown.time,
  };
}

const letterOf = (place: number): string =>
  `(${String.fromCodePoint(97 + (place % 26)).repeat(1 + Math.floor(place / 26))})`;

/** In a comparison, each figure starts a row, and the charts that overlay its variants come last. */
function rowsOf(
  samples: readonly Sample[],
  study: Study,
  options: SheetOptions,
  lines: readonly Panel['lines'][],
): Rows {
  const { constant, cases } = study;
  const panelOf = ({ figure, place, picture }: Sample, isOverlay = false): Panel => {
    const { moment, time } = options.showsTime
      ? isOverlay
        ? momentOf(OPEN_MODEL, '≈')
        : momentOf(cases[place].variant)
      : {};
    const ofVariant = constant && !isOverlay ? `${constant} = ${cases[place].value}` : '';
    const title = figure.title ?? (ofVariant ? '' : picture.title || figure.subject.node);
    return {
      node: figure.subject.node,
      picture: picture.kind === 'stack' && !options.showsConditions ? { ...picture, conditions: [] } : picture,
      pose: poseOf(poseKey(figure.name, picture)),
      letter: '',
      title: [title, ofVariant].filter(Boolean).join(', '),
      ...(picture.kind === 'history' ? { time } : { moment }),
      lines: lines[place] ?? [],
    };
  };
  const [groups, last]: [Panel[][], Panel[]] = [[], []];
  for (const figure of new Set(samples.map((sample) => sample.figure))) {
    const own = samples.filter((sample) => sample.figure === figure);
    const charts = own.flatMap(({ picture: chart, place }) =>
      'panels' in chart ? [{ chart, label: cases[place].value, colour: VARIANT_COLOURS[place] }] : [],
    );
    if (!constant) last.push(panelOf(own[0]));
    else if (charts.length > 0) last.push(panelOf({ ...own[0], picture: overlaid(constant, charts) }, true));
    else groups.push(own.map((sample) => panelOf(sample)));
  }
  const panels = [...groups.flat(), ...last];
  if (options.showsLetters && panels.length > 1) panels.forEach((panel, i) => (panel.letter = letterOf(i)));
  // Under fields that are one above another, charts still have room to stand side by side.
  const columnsOf = (group: readonly Panel[]): number =>
    Math.min(group.length, constant && group === last ? Math.max(1, Math.floor(options.width / 320)) : options.columns);
  return [...groups, last].flatMap((group) => {
    const columns = columnsOf(group);
    return Array.from({ length: Math.ceil(group.length / columns) || 0 }, (_, row) =>
      Array.from({ length: columns }, (__, column) => group.at(row * columns + column)),
    );
  });
}

/** The lines of the profiles that are on the sheet, or if there are none, of all. */
async function linesOf(figures: readonly NamedFigure[], variant: Variant): Promise<Panel['lines']> {
  const lines = await variant.ask('profileLines', null);
  const shown = lines.filter(({ node }) => figures.some(({ subject }) => subject.node === node));
  return shown.length > 0 ? shown : lines;
}

/** The variants whose runs have gone wrong. Each shows its last good step, at its own time. */
const failuresIn = ({ constant, cases }: Study): string[] =>
  cases.flatMap(({ value, variant }) => {
    const { steps, stopped } = variant.useSolver.getState();
    const failure = stopped?.problem ?? steps?.failure;
    return constant && failure ? `The run with ${constant} = ${value} stopped: ${failure.message}` : [];
  });

export async function drawSheet(figures: readonly NamedFigure[], study: Study, options: SheetOptions): Promise<Sheet> {
  const { width, theme } = options;
  const isJoint = study.cases.length > 1 && !options.held;
  // A draft can miss an extreme, which a joint scale would then cut off.
  const { samples: rough, problems } = await survey(figures, study, options.isDraft || !isJoint);
  const lines = options.showsLines
    ? await Promise.all(study.cases.map(({ variant }) => linesOf(figures, variant)))
    : [];
  // With one picture for all its variants, a figure has the one legend that it will end up with.
  const alike = rough.map((sample) => ({
    ...sample,
    picture: (rough.find(({ figure }) => figure === sample.figure) as Sample).picture,
  }));
  const plan = layOutGrid(rowsOf(alike, study, options, lines), options).placed;
  const samples = await Promise.all(
    rough.map(async (sample) => {
      const { figure, place, picture } = sample;
      if (picture.kind !== 'stack') return sample;
      const size = plan.find(({ panel }) => panel.node === figure.subject.node)?.layout.plot ?? SURVEY_SIZE;
      const held = isJoint ? jointSpans(spansOf(rough, figure.name)) : options.held?.[figure.name];
      return { ...sample, picture: await pictureOf(figure, study.cases[place].variant, size, options, picture, held) };
    }),
  );
  const { placed, height, isCramped } = layOutGrid(rowsOf(samples, study, options, lines), options);
  const images = await Promise.all(
    placed.map(async ({ layout }) => layout.glLayer && imageOf(layout.glLayer, options)),
  );
  if (isCramped) problems.push('The panels do not fit: choose more room, fewer columns or smaller text');
  return {
    width,
    height,
    panels: placed.map(({ panel }) => panel),
    problems: [...failuresIn(study), ...problems],
    description: placed
      .map(
        ({ panel, layout }) =>
          `${[panel.title, plainText(panel.moment ?? '')].filter(Boolean).join(', ')}: ${layout.description}`,
      )
      .join('. '),
    paint(device) {
      if (!options.isTransparent) device.fillRect({ x: 0, y: 0, width, height }, theme.paper);
      placed.forEach((each, i) => paintPanel({ ...theme, device }, each, images[i], placed));
    },
  };
}
