// The comments that end a script. They say what Python does not: which node some statements are, and its settings.
import { wire } from '../../../base/model/build.ts';
import {
  inRow,
  isWire,
  rowKeys,
  type Input,
  type Json,
  type Literal,
  type ModelNode,
} from '../../../base/model/types.ts';
import { capabilitiesOf, definitionOf } from '../../../graph/nodes/catalogue.ts';
import { unmarked } from './library.ts';
import { stringLiteral, WIDTH } from './text.ts';
import type { Writer } from './writer.ts';

const HEADING = '# What Python does not say of the nodes. The script runs the same without these lines.';
const WIRE = 'wire.';
const NOT_NODES = '# not nodes:';

/** What a footer says of one node. */
export interface Entry {
  type: string;
  settings: Record<string, Json>;
  rows?: string[];
  /** The height of a mesh's surface. */
  surface?: Literal;
  /** The names of a Run's actions, some of which have no name in Python. */
  actions?: string[];
  /** The sockets of an action that is made of others. */
  wires?: Record<string, Input>;
}

export interface Footer {
  /** By the nodes' names. */
  entries: ReadonlyMap<string, Entry>;
  /** The names that the writer made up. */
  notNodes: ReadonlySet<string>;
  /** Whether the script lacks the model's figures. */
  lacksFigures: boolean;
}

export const SLIDER = ['pinned', 'from', 'to', 'log'];

const jsonText = (value: Json): string =>
  typeof value === 'string'
    ? stringLiteral(value)
    : Array.isArray(value)
      ? `[${value.map(jsonText).join(', ')}]`
      : JSON.stringify(value);

const isPlainData = (value: unknown): value is Json =>
  Array.isArray(value) ? value.every(isPlainData) : value !== undefined && typeof value !== 'object';

/** Lines that each start alike. */
function filled(start: string, words: readonly string[]): string[] {
  const lines = [start];
  for (const word of words) {
    if (lines.at(-1) !== start && `${lines.at(-1)} ${word}`.length > WIDTH) lines.push(start);
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

/** A node's settings that are not at their defaults, with its rows numbered in order. */
function chosenSettings({ type, settings, rows = [] }: ModelNode): Record<string, Json> {
  const specs = definitionOf(type)?.settings ?? {};
  const entries = Object.entries(settings).flatMap(([key, value]): [string, Json][] => {
    const [name, row] = key.split('.');
    if (row) return rows.includes(row) ? [[`${name}.r${rows.indexOf(row) + 1}`, value]] : [];
    return Object.hasOwn(specs, name) && JSON.stringify(specs[name].default) !== JSON.stringify(value)
      ? [[key, value]]
      : [];
  });
  return Object.fromEntries(entries);
}

const wireText = (input: Input | undefined): string | undefined =>
  isWire(input) ? [input.from, input.output ?? []].flat().join('.') : undefined;

/** What reading a node's statements would not tell, if anything. */
function untold({ called, loop, acts }: Writer, node: ModelNode): Record<string, Json | undefined> | undefined {
  const { literal, conditions, stores } = capabilitiesOf(node);
  const settings = chosenSettings(node);
  if (called.has(node.name)) return { ...settings, rows: node.rows?.length };
  if (conditions === 'walls' || (conditions && node.inputs.value !== undefined)) return settings;
  if (capabilitiesOf(node).isFilled) return settings;
  if (stores === 'particle') return settings.nearest ? undefined : { nearest: false };
  if (loop?.node === node.name) {
    const actions = (node.rows ?? []).flatMap((row) => wireText(node.inputs[inRow('action', row)]) ?? []);
    return { actions, leftOut: settings.leftOut };
  }
  const definition = definitionOf(node.type);
  const isAction = [...acts.values()].some(({ lowered }) => lowered.instance.owner === node.name);
  if (isAction && definition?.expand && definition.equation) {
    const wires = Object.entries(node.inputs).map(([socket, input]) => [`${WIRE}${socket}`, wireText(input)]);
    return wires.every(([, text]) => text) ? { ...settings, ...Object.fromEntries(wires) } : undefined;
  }
  if (definition?.family === 'Figure') return definition.expand ? undefined : settings;
  const told = literal
    ? Object.fromEntries(SLIDER.map((name) => [name, settings[name]]))
    : definition?.bounds && { vertical: settings.vertical, surface: node.inputs.surface as Json };
  return told && Object.values(told).some(isPlainData) ? told : undefined;
}

export function footerLines(writer: Writer): string[] {
  const { model, analysis, blocks, script, functions, options } = writer;
  const nameOf = (node: ModelNode): string =>
    unmarked(writer.names.get(writer.instanceOf(node, analysis.lowering.root)) ?? node.name);
  const written = model.nodes.filter(({ name }) => blocks.has(name));
  const entries = written
    .toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1))
    .flatMap((node) => {
      const told = untold(writer, node);
      const words = Object.entries(told ?? {}).flatMap(([key, value]) =>
        isPlainData(value) && /^[\w.]+$/.test(key) ? `${key}=${jsonText(value)}` : [],
      );
      return told ? filled(`# node ${nameOf(node)}: ${node.type}`, words.toSorted()) : [];
    });
  // A Time step lends its name to a number, which is not that node.
  const isTimeStep = ({ name }: ModelNode): boolean =>
    analysis.loweredIn(name).some(({ value }) => value?.kind === 'action' && value.timing === 'chooses');
  const own = new Set([
    ...model.nodes.filter((node) => !isTimeStep(node)).map(nameOf),
    ...[...functions.values()].map(({ name }) => name),
  ]);
  const madeUp = script.names.all().filter((name) => !own.has(name));
  return [
    HEADING,
    ...entries,
    ...(madeUp.length > 0 ? filled(NOT_NODES, madeUp.toSorted()) : []),
    ...(options.figures === false ? ['# figures: left out'] : []),
  ];
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const SETTING = new RegExp(String.raw` ([\w.]+)=(${STRING}|\[(?:${STRING}|[^\]"])*\]|[^ "[]+)`, 'g');
const MOST_ROWS = 1000;

function parsed(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The footer of a script, if it has one. What cannot be read of it is passed over. */
export function parseFooter(code: string): Footer | undefined {
  const start = code.lastIndexOf(`\n${HEADING}`);
  if (start < 0) return undefined;
  const lines = code.slice(start).split('\n');
  const entries = new Map<string, Entry>();
  for (const line of lines) {
    const [, name, type, rest] = /^# node (\S+): (\w+)(.*)$/.exec(line) ?? [];
    if (!name || !definitionOf(type)) continue;
    const entry = entries.get(name) ?? { type, settings: {} };
    entries.set(name, entry);
    for (const [, key, text] of rest.matchAll(SETTING)) {
      const value = parsed(text);
      if (!isPlainData(value)) continue;
      if (key === 'rows') entry.rows = rowKeys(Math.min(Math.max(Math.trunc(Number(value)) || 0, 0), MOST_ROWS));
      else if (key === 'surface' && definitionOf(type)?.bounds) entry.surface = value as Literal;
      else if (key === 'actions') entry.actions = [value].flat().map(String);
      else if (key.startsWith(WIRE)) {
        const [from, output] = String(value).split('.');
        entry.wires = { ...entry.wires, [key.slice(WIRE.length)]: wire(from, output) };
      } else entry.settings = { ...entry.settings, [key]: value };
    }
  }
  const notNodes = lines.flatMap((line) => (line.startsWith(NOT_NODES) ? line.slice(NOT_NODES.length).split(' ') : []));
  return { entries, notNodes: new Set(notNodes.filter(Boolean)), lacksFigures: lines.includes('# figures: left out') };
}
