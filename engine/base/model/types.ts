/** A value typed into a socket. Text is kept as typed: `1e21`, `2*pi/3`, `660 km`, `(0.5, 0.5)`, `int(2)`. */
export type Literal = number | boolean | string;

/** In a socket: it waits for a value, and does not fall back on its default. */
export const EMPTY = '';

/** A connection from a node's output; without `output`, from its first. */
export interface Wire {
  from: string;
  output?: string;
}

export type Input = Literal | Wire;

export type Json = Literal | null | Json[] | { [key: string]: Json };

/** A part of some text, counting from 0. */
export type Span = [start: number, end: number];

/** A use of a node type. It need not be in the graph: formulae and defaults are trees of these. */
export interface Call {
  type: string;
  inputs?: Record<string, Term>;
  settings?: Record<string, Json>;
  /** The keys of repeated rows, in order. Row `r1` has sockets such as `when.r1`. */
  rows?: string[];
  /** Which output is meant where the call stands as an input. */
  output?: string;
  /** Where in a formula's text it came from, counting from 1. */
  column?: number;
  /** The part of that text that says each of its inputs. */
  spans?: Span[];
}

export type Term = Input | Call;

export interface ModelNode extends Call {
  /** Its identity, its Python name and its name on the command line. */
  name: string;
  position: { x: number; y: number };
  inputs: Record<string, Input>;
  settings: Record<string, Json>;
  /** What was typed in the sockets that are now wired. Each gets it back when its wire goes. */
  typed?: Record<string, Literal>;
  note?: string;
  bypass?: boolean;
}

/** A reusable graph. Its `groupInput` and `groupOutput` nodes are the sockets of each use. */
export interface Group {
  name: string;
  nodes: ModelNode[];
}

/** Numbers too many to type, row after row. */
export interface DataBlock {
  /** The file that they came from. */
  source: string;
  columns: number;
  values: Float64Array;
}

export const BASE_QUANTITIES = ['length', 'time', 'mass', 'temperature', 'substance'] as const;
export type BaseQuantity = (typeof BASE_QUANTITIES)[number];

export interface Model {
  title: string;
  description: string;
  nodes: ModelNode[];
  groups: Group[];
  /** The quantity that counts as 1 for each base quantity, such as `100 km`. One left out is its SI unit. */
  scaling: Partial<Record<BaseQuantity, Literal>>;
  /** The units that the user has chosen to read its results in, by dimension. They change no number. */
  units?: Partial<Record<string, string>>;
  /** By the hash of their contents. */
  data: Record<string, DataBlock>;
  source?: Source;
}

/** The script or notebook that a model was read from, and what it gave. The model's edits are how it differs from that. */
export interface Source extends Pick<Model, 'nodes' | 'scaling'> {
  name: string;
  /** The whole file: as it is if that is UTF-8, and otherwise in base64. */
  text: string;
  isBase64?: boolean;
  /** The modules and small tables that it loads, by the paths that it gives. */
  files: Record<string, string>;
  /** The statements that were not read. */
  skipped: { line: number; cell?: number; code: string; reason: string }[];
}

export const emptyModel = (): Model => ({
  title: 'Untitled',
  description: '',
  nodes: [],
  groups: [],
  scaling: {},
  data: {},
});

export const hasScaling = ({ scaling }: Model): boolean => Object.keys(scaling).length > 0;

export const isWire = (term: Term | undefined): term is Wire => typeof term === 'object' && 'from' in term;
export const isCall = (term: Term | undefined): term is Call => typeof term === 'object' && 'type' in term;
export const isLiteral = (term: Term | undefined): term is Literal => term !== undefined && typeof term !== 'object';

export const wiresInto = ({ inputs }: ModelNode): Wire[] => Object.values(inputs).filter(isWire);

/** The name of a row's socket. */
export const inRow = (socket: string, row: string): string => `${socket}.${row}`;

/** Keys for `count` rows: `r1`, `r2` and so on. */
export const rowKeys = (count: number): string[] => Array.from({ length: count }, (_, i) => `r${i + 1}`);

export function unusedRowKey(rows: readonly string[]): string {
  let number = rows.length + 1;
  while (rows.includes(`r${number}`)) number++;
  return `r${number}`;
}
