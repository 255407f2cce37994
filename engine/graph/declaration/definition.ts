import { inRow, type Call, type ModelNode, type Term } from '../../base/model/types.ts';
import { operatorOf } from '../../base/syntax/operators.ts';
import type { Capabilities } from './capabilities.ts';
import type { Bounds, Context, ModelContext } from './context.ts';
import type { Layouts } from './layouts.ts';
import type { SettingSpecs } from './settings.ts';
import { type Fn, type Kind, type Value } from './values.ts';

/** In the palette's order. */
export const FAMILIES = [
  'Input',
  'Maths',
  'Vector',
  'Logic',
  'Branching',
  'Mesh',
  'Swarm',
  'Systems',
  'Time',
  'Figure',
  'Measure',
  'Geometry',
  'Materials',
  'Temperature',
  'Rheology',
  'Tensor',
  'Guard',
  'Analytic',
  'Layout',
] as const;

export type Family = (typeof FAMILIES)[number];

/** As a unit: any, so long as all the sockets and outputs marked this way share it. */
export const ALIKE = 'alike';

export interface Socket {
  name: string;
  /** The name, when left out. */
  label?: string;
  /** A function, when left out. An unwired mesh, swarm or place means the model's first. */
  kind?: Kind;
  /** What it means while nothing is wired or typed. */
  default?: Term;
  /** A unit of the dimension that it should have. Left out, it is that of its default, or any. */
  unit?: string;
  /** What its default follows, where that is not the mesh. */
  follows?: string;
  /** It may stay empty, and the node asks `has`. */
  optional?: boolean;
  /** Shown in its field while it is empty, such as `origin`. */
  placeholder?: string;
  /** In a row: left empty, it is that row's place, counting from 0. */
  countsRows?: boolean;
  /** Only a vector will do. */
  isVector?: boolean;
  /** Seldom changed, as a preset's numbers are: until something is typed or wired, it folds away. */
  isDetail?: boolean;
  /** While it is empty, only the inspector shows it. */
  offNode?: boolean;
  /** Listed below the node's rows. */
  afterRows?: boolean;
  help?: string;
}

export interface NodeSocket extends Socket {
  label: string;
  kind: Kind;
  /** The row that it belongs to, if any. */
  row?: string;
}

export type NodeSockets = Record<'inputs' | 'outputs', NodeSocket[]>;

/** A node in terms of others. A wire in it comes from one of `nodes`, or else from the node's socket of that name. */
export interface Expansion {
  nodes?: readonly ModelNode[];
  outputs: Record<string, Term>;
  /** For a node that checks its own units: what each output is. Nothing inside it then warns. */
  marks?: Record<string, Pick<Fn, 'units' | 'categories'>>;
}

type Sockets = readonly Socket[] | ((call: Call, context: ModelContext) => readonly Socket[]);

/** All that there is to know about a type of node. */
export interface NodeDefinition<Specs extends SettingSpecs = SettingSpecs> extends Capabilities, Layouts {
  type: string;
  title: string;
  family: Family;
  /** A sentence or two. */
  help: string;
  /** Its sign, such as `∇`. An operator's comes from the table of operators. */
  symbol?: string;
  /** More words to find it by. */
  keywords?: readonly string[];
  /** What it is in Underworld, such as `fn.math.exp`. */
  underworld?: string;
  /** In TeX. */
  equation?: string;
  /** Kept out of the palette, because a command or an import makes it. */
  hidden?: boolean;

  inputs?: Sockets;
  /** Repeated for each row. */
  rowInputs?: Sockets;
  /** Its button for a new row, where "Add row" would not say enough. */
  addRowLabel?: string;
  /** Settings for a new node that suit the model. Unlike a default, they stay as they are afterwards. */
  initialSettings?(context: ModelContext): ModelNode['settings'];
  /** Rows in a new node. */
  initialRows?: number;
  /** One function named `value`, when left out. */
  outputs?: Sockets;
  settings?: Specs;
  /** Settings that head each row, given its place and its name. They are saved as `name.r1`, and make the rows a table. */
  rowSettings?(place: number, name?: string): SettingSpecs;

  /** Checks the node and gives the wanted output, or throws a `ModelError`. */
  lower?(context: Context<Specs>): Value;
  /** The box that it fills. The first node that has one is the domain, which other nodes' defaults follow. */
  bounds?(context: Context<Specs>): Bounds;
  /** Instead of `lower`: the node in terms of others, which check, compile and export it. */
  expand?(context: Context<Specs>): Expansion;
}

/** A definition that fits in any list of them, and still has the types of its own settings. */
type Defined<Specs> = Omit<NodeDefinition, 'settings'> & { settings?: Specs };

export function defineNode<const Specs extends SettingSpecs>(definition: NodeDefinition<Specs>): Defined<Specs> {
  const operator = operatorOf(definition.type);
  return { symbol: operator?.signs?.[0] ?? operator?.symbol, ...definition } as unknown as Defined<Specs>;
}

/** As a socket's default: the function's input, as with `fn.math.sin()`. */
export const POSITION: Call = { type: 'input' };

const ONE_FUNCTION: readonly Socket[] = [{ name: 'value' }];

function listed(sockets: Sockets | undefined, call: Call, context: ModelContext): NodeSocket[] {
  const list = typeof sockets === 'function' ? sockets(call, context) : (sockets ?? []);
  return list.map((socket) => ({ ...socket, label: socket.label ?? socket.name, kind: socket.kind ?? 'function' }));
}

/** A node's input sockets from top to bottom, those of its rows included. */
export function inputsOf(definition: NodeDefinition, call: Call, context: ModelContext): NodeSocket[] {
  const fixed = listed(definition.inputs, call, context);
  const perRow = listed(definition.rowInputs, call, context);
  return [
    ...fixed.filter(({ afterRows }) => !afterRows),
    ...(call.rows ?? []).flatMap((row) => perRow.map((socket) => ({ ...socket, name: inRow(socket.name, row), row }))),
    ...fixed.filter(({ afterRows }) => afterRows),
  ];
}

export const outputsOf = (definition: NodeDefinition, call: Call, context: ModelContext): NodeSocket[] =>
  listed(definition.outputs ?? ONE_FUNCTION, call, context);
