// File, Export data: which files a choice of functions comes to, and their contents.
import { asModelError, ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import type { UnitChoices } from '../../base/units/dimension.ts';
import { isContinuous } from '../../compute/mesh/mesh.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { meshOf, siteOf, type Fn, type Place } from '../../graph/declaration/values.ts';
import { placesOf } from '../../graph/lowering/places.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { onDefaultPlace } from '../../inspect/diagnostics/default-place.ts';
import { asWritable, type Field } from '../../io/formats/results.ts';
import { loadWriter, type DataFormat } from '../../io/formats/write.ts';
import { findOutput, findPlace } from '../api/address.ts';
import { fieldAt, resultsAt, withNodeName } from '../api/results.ts';
import { coordinateUnits, resultsInUnits, statedUnit, type UnitRequest } from '../api/units.ts';
import { immediate } from './query.ts';

export interface ExportRequest {
  /** With none, the mesh or the swarm itself is written. */
  addresses: string[];
  /** Left out, the functions go where they belong. */
  on?: string;
  format: DataFormat;
  numbers: UnitRequest['numbers'];
  choices?: UnitChoices;
}

interface PlannedFile {
  /** Without its suffix. */
  name: string;
  addresses: string[];
  on: string;
}

export interface ExportPlan {
  files: PlannedFile[];
  /** Absent if the functions go on different places. */
  on?: string;
  /** Of the coordinates and of each function, where they have one. */
  units: { name: string; label: string }[];
}

const unitsOf = ({ numbers, choices, format }: ExportRequest): UnitRequest => ({
  numbers,
  choices,
  isForUnderworld: format === 'h5',
});

function planOf(session: Session, request: ExportRequest): ExportPlan {
  const { lowering, model } = session;
  const { addresses, format } = request;
  const places = placesOf(lowering).filter(({ place }) => place.kind !== 'indexSet');
  const nameOf = (wanted: Place): string | undefined => places.find(({ place }) => place === wanted)?.name;
  /** The mesh that a submesh is part of. */
  const geometryOf = (name: string): string => {
    const own = places.find((named) => named.name === name)?.place;
    if (own?.kind !== 'mesh') return name;
    const isWhole = (place: Place): boolean =>
      place.kind === 'mesh' && place.grid === own.grid && isContinuous(place.element);
    return places.find(({ place }) => isWhole(place))?.name ?? name;
  };

  const homes = addresses.map((address) =>
    tryOrUndefined(() => {
      const { name, output } = findOutput(model, address);
      const { fn, place } = onDefaultPlace(lowering, name, output);
      return { name: nameOf(fn.swarm ? place : meshOf(place)), isVariable: Boolean(fn.nodal ?? fn.swarm), fn };
    }),
  );
  const names = homes.flatMap((home) => home?.name ?? []);
  const [first = places[0]?.name] = names;
  if (!request.on && first === undefined) return { files: [], units: [] };
  const shared =
    request.on ??
    homes.find((home) => home?.fn.swarm)?.name ??
    (names.every((name) => name === first) ? first : geometryOf(first));

  // Underworld loads one variable from a file, only onto the points that it was saved from, and after its swarm.
  const apart = addresses.map((address, i): PlannedFile => {
    const own = homes[i]?.isVariable ? homes[i].name : undefined;
    return { name: address, addresses: [address], on: request.on ?? own ?? shared };
  });
  const used = format === 'h5' && apart.length > 0 ? [...new Set(apart.map(({ on }) => on))] : [shared];
  const files =
    format === 'h5'
      ? [...apart, ...[...new Set(used.map(geometryOf))].map((on) => ({ name: on, addresses: [], on }))]
      : [{ name: addresses.length === 1 ? addresses[0] : shared, addresses, on: shared }];

  const place = tryOrUndefined(() => findPlace(session, shared)());
  const fnAt = (address: string): Fn | undefined => {
    const { name, output } = findOutput(model, address);
    return place && lowering.fn(name, siteOf(place), output);
  };
  const dimensions = [
    { name: 'Coordinates', units: coordinateUnits(lowering, place) },
    ...addresses.map((name, i) => {
      const fn = homes[i]?.fn ?? tryOrUndefined(() => fnAt(name));
      return { name, units: fn?.type === 'double' ? fn.units : undefined };
    }),
  ];
  const units = dimensions.flatMap(({ name, units: dimension }) => {
    const unit = statedUnit(dimension, model, unitsOf(request));
    return unit ? { name, label: unit.label } : [];
  });
  return { files, on: used.length === 1 ? used[0] : undefined, units };
}

export async function planExport(session: Session, request: ExportRequest): Promise<Task<ExportPlan>> {
  return immediate(planOf(session, request));
}

export async function exportData(
  session: Session,
  request: ExportRequest,
): Promise<Task<{ name: string; blob: Blob }[]>> {
  const write = await loadWriter(request.format);
  function* contentsOf({ addresses, on }: PlannedFile): Task<Blob> {
    const place = findPlace(session, on)();
    const fields: Field[] = [];
    for (const address of addresses) fields.push(yield* fieldAt(session, address, place));
    const parts: Blob[] = [];
    for (const chunk of write(resultsInUnits(yield* resultsAt(place, fields), session.lowering, unitsOf(request)))) {
      parts.push(new Blob([asWritable(chunk) as BlobPart]));
      yield { fraction: 1 };
    }
    return new Blob(parts);
  }
  return (function* () {
    try {
      const written = [];
      for (const file of planOf(session, request).files)
        written.push({ name: file.name, blob: yield* contentsOf(file) });
      return written;
    } catch (error) {
      throw new ModelError(withNodeName(asModelError(error)));
    }
  })();
}
