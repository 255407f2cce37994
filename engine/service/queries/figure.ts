import type { Call } from '../../base/model/types.ts';
import { quickResource, type Resource, type Task } from '../../compute/runtime/resource.ts';
import { NOWHERE } from '../../graph/declaration/values.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { endsOf } from '../../graph/nodes/figures/sampling.ts';
import { sessionFor } from '../../inspect/diagnostics/inside.ts';
import { needsTables, pictureOf, type PictureRequest } from '../../inspect/figures/draw.ts';
import type { Picture, FigureSubject } from '../../inspect/figures/picture.ts';
import { readoutAt, type PointerTarget, type Readout } from '../../inspect/figures/readout.ts';
import { previewCall } from '../../inspect/figures/subject.ts';
import type { Histories } from '../../inspect/figures/time-series.ts';
import { wallOffer, type WallOffer } from '../../inspect/figures/wall-choices.ts';
import { immediate } from './query.ts';

export interface ProfileLine {
  node: string;
  /** Its mesh's family. */
  mesh: string;
  from: number[];
  to: number[];
}

function profileLines({ lowering, model }: Session, _: null): Resource<ProfileLine[]> {
  const lines = model.nodes.flatMap(({ name, type }) => {
    const figure = capabilitiesOf({ type }).handles?.kind === 'line' ? lowering.lower(name, NOWHERE).value : undefined;
    if (figure?.kind !== 'figure' || figure.form !== 'profile') return [];
    const [from, to] = endsOf(figure);
    return [{ node: name, mesh: figure.mesh.family, from, to }];
  });
  return quickResource(JSON.stringify(lines), () => lines);
}

function picture(
  session: Session,
  request: PictureRequest,
  _: unknown,
  histories?: Histories,
): Resource<Picture> | Promise<Resource<Picture>> {
  const { lowering } = sessionFor(session, request.subject.node);
  if (!needsTables(lowering, request.subject)) return pictureOf(lowering, request, histories);
  return import('../../inspect/figures/scientific-maps.ts').then(({ COLOUR_TABLES: tables }) =>
    pictureOf(lowering, { ...request, tables }, histories),
  );
}

export const figureQueries = {
  picture,
  readout: (
    session: Session,
    { subject, aim }: { subject: FigureSubject; aim: PointerTarget },
  ): Task<Readout | undefined> => readoutAt(sessionFor(session, subject.node).lowering, subject, aim),
  previewCall: ({ lowering }: Session, subject: FigureSubject): Task<Call | undefined> =>
    immediate(previewCall(lowering, subject)),
  profileLines,
  wallOffer: ({ lowering }: Session, { variable, wall }: { variable: string; wall: number }): Task<WallOffer> =>
    wallOffer(lowering, variable, wall),
};
