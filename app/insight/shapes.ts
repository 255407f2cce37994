import {
  siblingPath,
  capabilitiesOf,
  definitionOf,
  nodeAt,
  scaledLiteral,
  settingsOf,
  socketsOf,
  type NodeReport,
} from '../../engine/web/graph.ts';
import {
  isLiteral,
  isWire,
  splitUnit,
  splitVector,
  tryOrUndefined,
  type Literal,
  type Model,
  type Term,
} from '../../engine/web/model.ts';
import { lengthLiteral, unitAmong, type EditableShape, type Handle, type Point } from './handle.ts';
import { linkedPolygon } from './linked-polygon.ts';

type Reports = Partial<Record<string, NodeReport>>;

interface Fed {
  path: string;
  socket: string;
  input?: Term;
}

/** What feeds a socket. A wire from a group's input is followed out to the use of the group. */
function feedOf(model: Model, path: string, socket: string): Fed {
  const node = nodeAt(model, path);
  const input = node.inputs[socket] ?? socketsOf(node, model).inputs.find(({ name }) => name === socket)?.default;
  if (!isWire(input)) return { path, socket, input };
  const from = siblingPath(path, input.from);
  return capabilitiesOf(nodeAt(model, from)).port === 'inputs' && path.includes('/')
    ? feedOf(model, path.slice(0, path.lastIndexOf('/')), input.from)
    : { path, socket, input: { ...input, from } };
}

/** Where a socket's number is typed: in it, or in its Constant. */
function typedAt(model: Model, path: string, socket: string): Fed {
  const fed = feedOf(model, path, socket);
  const { input } = fed;
  if (!isWire(input) || !capabilitiesOf(nodeAt(model, input.from)).literal) return fed;
  return { path: input.from, socket: 'value', input: nodeAt(model, input.from).inputs.value };
}

/** The numbers that are typed for a socket, and a way to change the first of them. */
function typedNumbers(
  model: Model,
  path: string,
  socket: string,
): { values: number[]; set(draft: Model, values: Point, pixel: number): void } {
  const { input: literal, ...owner } = typedAt(model, path, socket);
  if (!isLiteral(literal)) return { values: [], set: () => undefined };

  const { number, unit: shared } = splitVector(String(literal))
    ? { number: String(literal), unit: '' }
    : splitUnit(String(literal));
  const parts = (splitVector(number) ?? [number]).map((part) => `${part} ${shared}`.trim());
  return {
    values: scaledLiteral(literal, model).values,
    set(draft, values, pixel) {
      const typed = parts.map((part, i) =>
        i < values.length ? lengthLiteral(values[i], pixel, unitAmong([part, ...parts]), model) : part,
      );
      nodeAt(draft, owner.path).inputs[owner.socket] = typed.length === 1 ? typed[0] : `(${typed.join(', ')})`;
    },
  };
}

function polygon(model: Model, path: string, reports: Reports): EditableShape | undefined {
  const node = nodeAt(model, path);
  if (node.inputs.corners !== undefined) {
    const { input: corners } = feedOf(model, path, 'corners');
    if (!isWire(corners)) return undefined;
    const given = reports[corners.from]?.outputs[corners.output ?? 'value'];
    const unit = given?.units ? unitAmong([model.scaling.length ?? '']) || 'm' : '';
    return given?.constant && linkedPolygon(model, corners.from, given.constant, unit);
  }
  const vertices = settingsOf(definitionOf(node.type)?.settings, node).vertices as unknown;
  if (!Array.isArray(vertices)) return undefined;
  const rows = vertices as Literal[][];
  const outline = rows.map((row) => row.slice(0, 2).map((cell) => scaledLiteral(cell, model).values[0]));
  const handles = outline.map((point, i): Handle => ({
    label: `Vertex ${i + 1}`,
    point,
    move(draft, { point: to, pixel }) {
      const moved = rows[i].map((cell, axis) =>
        axis < 2 ? lengthLiteral(to[axis], pixel, unitAmong([cell, ...rows.flat()]), model) : cell,
      );
      nodeAt(draft, path).settings.vertices = rows.with(i, moved);
    },
  }));
  return { outline, handles, vertices: rows };
}

function round(model: Model, path: string, sizeSocket: string): EditableShape | undefined {
  const [centre, size] = [typedNumbers(model, path, 'centre'), typedNumbers(model, path, sizeSocket)];
  if (centre.values.length < 2 || size.values.length === 0) return undefined;
  const [x, y] = centre.values;
  const [a, b = a] = size.values;
  const outline = Array.from({ length: 64 }, (_, i) => [
    x + a * Math.cos((i * Math.PI) / 32),
    y + b * Math.sin((i * Math.PI) / 32),
  ]);
  const handles: Handle[] = [
    { label: 'Centre', point: [x, y], move: (draft, { point, pixel }) => centre.set(draft, point, pixel) },
  ];
  if (size.values.length === 1) {
    handles.push({
      label: 'Radius',
      point: [x + a, y],
      move: (draft, { point, pixel }) => size.set(draft, [Math.hypot(point[0] - x, point[1] - y)], pixel),
    });
  } else {
    handles.push(
      {
        label: 'Half width',
        point: [x + a, y],
        move: (draft, { point, pixel }) => size.set(draft, [Math.abs(point[0] - x), b], pixel),
      },
      {
        label: 'Half height',
        point: [x, y + b],
        move: (draft, { point, pixel }) => size.set(draft, [a, Math.abs(point[1] - y)], pixel),
      },
    );
  }
  return { outline, handles };
}

function box(model: Model, path: string): EditableShape | undefined {
  const [min, max] = [typedNumbers(model, path, 'min'), typedNumbers(model, path, 'max')];
  if (min.values.length < 2 || max.values.length < 2) return undefined;
  const [[left, bottom], [right, top]] = [min.values, max.values];
  const place = (draft: Model, low: Point, high: Point, pixel: number): void => {
    min.set(
      draft,
      low.map((value, axis) => Math.min(value, high[axis])),
      pixel,
    );
    max.set(
      draft,
      high.map((value, axis) => Math.max(value, low[axis])),
      pixel,
    );
  };
  const outline = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const corners = outline.map((point, i): Handle => ({
    label: `Corner ${i + 1}`,
    point,
    move: (draft, to) => place(draft, to.point, outline[(i + 2) % 4], to.pixel),
  }));
  const [halfWidth, halfHeight] = [(right - left) / 2, (top - bottom) / 2];
  const centre: Handle = {
    label: 'Centre',
    point: [left + halfWidth, bottom + halfHeight],
    move: (draft, { point: [x, y], pixel }) =>
      place(draft, [x - halfWidth, y - halfHeight], [x + halfWidth, y + halfHeight], pixel),
  };
  return { outline, handles: [...corners, centre] };
}

/** The outline and handles of the node at a path, if it is a shape whose numbers are typed and that stands where they say. */
export function editableShape(model: Model, path: string, reports: Reports): EditableShape | undefined {
  const shape = tryOrUndefined(() => {
    const { input: position } = feedOf(model, path, 'position');
    const source = isWire(position) ? nodeAt(model, position.from) : position;
    const standsStill = source === undefined || (typeof source === 'object' && capabilitiesOf(source).givesPosition);
    const handles = standsStill ? capabilitiesOf(nodeAt(model, path)).handles : undefined;
    if (handles?.kind === 'polygon') return polygon(model, path, reports);
    if (handles?.kind === 'ellipse') return round(model, path, handles.radii);
    return handles?.kind === 'box' ? box(model, path) : undefined;
  });
  return shape?.outline.every((point) => point.length === 2 && point.every(Number.isFinite)) ? shape : undefined;
}
