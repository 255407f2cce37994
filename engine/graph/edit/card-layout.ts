import { toName } from '../../base/model/names.ts';
import {
  inRow,
  isCall,
  isLiteral,
  isWire,
  type Call,
  type Json,
  type Model,
  type ModelNode,
  type Wire,
} from '../../base/model/types.ts';
import { clampTo, toDigits } from '../../base/util/numbers.ts';
import type { Family, NodeDefinition, NodeSocket } from '../declaration/definition.ts';
import { settingsOf, type Setting } from '../declaration/settings.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, definitionOf } from '../nodes/catalogue.ts';

/** In pixels. The canvas's style sheet agrees, and a browser test holds it to that. */
export const CHARACTER = 6.4;
export const CODE_CHARACTER = 6.7;
/** Room for what an empty socket means, such as "coordinate". */
const PLACEHOLDER = 54;
/** A node with more empty optional sockets than this folds them away. */
const MOST_EMPTY = 3;
/** These have many sockets that most models leave alone, so they fold all that are empty. */
const MOSTLY_EMPTY: readonly (Family | undefined)[] = ['Systems', 'Time', 'Figure'];
/** In characters. */
const LONGEST_BESIDE_LABEL = 20;

/** What the canvas shows of a node. */
export interface CardLayout {
  definition?: NodeDefinition;
  /** Beside the name, unless the name says as much. */
  caption: string;
  width: number;
  /** Fields line up after the longest label. */
  labelWidth: number;
  inputs: NodeSocket[];
  /** Names of the inputs that show only on request. */
  folded: string[];
  /** Inputs that it holds, but has no socket for. */
  strays: string[];
  outputs: NodeSocket[];
  /** The node's own value stands on its header, and each other output has a line. */
  headerOutput?: NodeSocket;
  /** A socket that is named as one of these shares its line, as a wall's velocity does. */
  settings: { name: string; setting: Setting; value: Json }[];
  /** It is only a header, with its one socket's field in it, as a Constant is. */
  isPill: boolean;
  /** Where its rows are a table: the widths of their headings, and then of a column for each socket in a row. */
  columns?: number[];
}

type Content = Omit<CardLayout, 'width' | 'labelWidth' | 'columns'>;

export const titleOf = (call: Call): string =>
  capabilitiesOf(call).subgraph?.(call) || (definitionOf(call.type)?.title ?? call.type);

/** What a new node is called, before any number. */
export const defaultName = (call: Call): string => toName(titleOf(call).toLowerCase());

/** Whether a setting takes the whole width of a node, below its label. */
export const isWide = ({ kind }: Setting): boolean => ['formula', 'paragraph', 'table', 'texts'].includes(kind);

/** A long choice, such as a flow law, says what it is, and needs its label's room. */
export const isLongChoice = ({ setting, value }: CardLayout['settings'][number]): boolean =>
  setting.kind === 'choice' && String(value).length > LONGEST_BESIDE_LABEL;

const longest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);

/** A text with the rounding errors of arithmetic left out of its numbers: 30 for 30.000000000000004. */
export const withoutRoundOff = (text: string): string =>
  text.replace(/\d+\.\d{9,}/g, (digits) => {
    const exact = Number(digits);
    const short = toDigits(exact, 9);
    return short !== exact && Math.abs(short - exact) <= 4 * Number.EPSILON * exact && short >= 1e-6
      ? String(short)
      : digits;
  });

/** What a wired socket shows in place of a number. */
export const sourceLabel = ({ from, output }: Wire): string => (output === undefined ? from : `${from}.${output}`);

/** The room for what a socket holds: the source of its wire, or a field. */
function fieldWidth(node: ModelNode, { name, label, default: usual }: NodeSocket): number {
  const input = node.inputs[name] ?? usual;
  if (isWire(input)) return input.from === label ? 0 : 12 + 5.9 * sourceLabel(input).length;
  if (isLiteral(input)) return Math.min(170, 12 + CHARACTER * Math.max(4, withoutRoundOff(String(input)).length));
  return 12 + (isCall(input) ? PLACEHOLDER : 32);
}

const labelRoom = (label: string): number => Math.min(130, Math.ceil(6 + 5.6 * label.length));

/** In steps, so that a node does not twitch as a number is typed. */
const stepped = (width: number, step = 10): number => step * Math.ceil(width / step);

function columnsOf(node: ModelNode, { definition, inputs }: Content): number[] | undefined {
  const { rows = [], settings } = node;
  if (!definition?.rowSettings || rows.length === 0) return undefined;
  const names = rows.map((row) => String(settings[inRow('name', row)] ?? 'material 0'));
  const cells = rows.map((row) => inputs.filter((socket) => socket.row === row));
  const widths = cells[0].map(({ label }, column) =>
    Math.max(labelRoom(label) + 4, ...cells.map((row) => fieldWidth(node, { ...row[column], label: '' }))),
  );
  return [Math.min(180, 42 + CHARACTER * longest(names)), ...widths.map((width) => width + 10)].map((width) =>
    stepped(width, 5),
  );
}

function widthsOf(node: ModelNode, content: Content): Pick<CardLayout, 'width' | 'labelWidth' | 'columns'> {
  const { definition, caption, inputs, folded, outputs, settings, isPill } = content;
  const header = (node.note ? 46 : 30) + 7 * node.name.length + 5.2 * caption.length;
  if (isPill) return { width: clampTo(stepped(header + fieldWidth(node, inputs[0])), 80, 400), labelWidth: 0 };

  const columns = columnsOf(node, content);
  const narrow = settings.filter(({ setting }) => !isWide(setting));
  const shown = inputs.filter(({ name, row }) => !folded.includes(name) && !(columns && row));
  const own = shown.filter(({ name }) => !narrow.some((each) => each.name === name));
  const typed = own.filter(({ name, kind }) => kind === 'function' && !isWire(node.inputs[name]));
  const labelled = narrow.filter((each) => !isLongChoice(each)).map(({ setting }) => setting);
  const labelWidth = Math.max(0, ...[...typed, ...labelled].map(({ label }) => labelRoom(label)));
  const margins = definition?.branches ? 56 : 22;
  const lines = [
    definition?.measures ? 190 : 0,
    header + (outputs[0]?.kind === 'figure' ? 0 : 20),
    definition?.rowInputs && folded.length > 0 ? 86 + 5 * (definition.addRowLabel ?? 'Add row').length : 0,
    50 + CHARACTER * longest(outputs.map(({ label }) => label)),
    ...own.map(
      (each) => margins + (typed.includes(each) ? labelWidth : labelRoom(each.label)) + fieldWidth(node, each),
    ),
    ...narrow.map((each) => {
      const length = typeof each.value === 'string' ? each.value.length : 0;
      const beside = shown.find(({ name }) => name === each.name);
      if (isLongChoice(each)) return 42 + 5.2 * length;
      return 46 + labelWidth + 5.6 * Math.min(length, LONGEST_BESIDE_LABEL) + (beside ? fieldWidth(node, beside) : 0);
    }),
    ...settings
      .filter(({ setting }) => isWide(setting))
      .map(({ setting, value }) =>
        setting.kind === 'formula' ? clampTo(30 + CODE_CHARACTER * String(value).length, 140, 280) : 200,
      ),
  ];
  const table = columns?.reduce((sum, width) => sum + width, 6) ?? 0;
  return { width: Math.max(table, clampTo(stepped(Math.max(...lines)), 120, 320)), labelWidth, columns };
}

/** A Formula is plain to see, and so is a Constant, but for a type that is not the usual one. */
function captionOf(node: ModelNode, definition?: NodeDefinition): string {
  if (definition?.literal) return ['int', 'bool'].find((type) => type === node.settings.type) ?? '';
  // A script's figure may be called Fig_6, and its title says more.
  if (definition?.settings?.title && node.settings.title) return String(node.settings.title);
  if (node.name.replace(/_\d+$/, '') === defaultName(node)) return definition?.symbol ?? '';
  return definition?.formula ? '' : titleOf(node);
}

function foldedOf(node: ModelNode, inputs: readonly NodeSocket[], definition?: NodeDefinition): string[] {
  const unset = inputs.filter(({ name, row }) => !(name in node.inputs) && !(row && definition?.rowSettings));
  const foldsAll = MOSTLY_EMPTY.includes(definition?.family);
  // A node keeps its first line, which is what it is there for, and each row keeps one to hold it by.
  const isKept = (socket: NodeSocket): boolean =>
    socket.name === 'otherwise' || socket === inputs.find(({ row }) => !socket.row || row === socket.row);
  const empty = unset.filter((socket) => socket.optional && !isKept(socket));
  const implied = unset.filter(
    (socket) => foldsAll && ['mesh', 'swarm', 'place'].includes(socket.kind) && !isKept(socket),
  );
  const folded = [
    ...new Set([
      ...unset.filter(({ isDetail }) => isDetail),
      ...(foldsAll || empty.length > MOST_EMPTY ? empty : []),
      ...implied,
    ]),
  ];
  // The button that unfolds them takes a line, unless the node has one for adding rows.
  return folded.length > (definition?.rowInputs ? 0 : 1) ? folded.map(({ name }) => name) : [];
}

export function cardLayoutOf(node: ModelNode, model: Model): CardLayout {
  const definition = definitionOf(node.type);
  const { inputs: all, outputs } = socketsOf(node, model);
  const inputs = all.filter(({ name, offNode }) => !offNode || name in node.inputs);
  const values: Record<string, Json> = settingsOf(definition?.settings, node);
  const declared = new Set(inputs.map(({ name }) => name));
  const content = {
    definition,
    caption: captionOf(node, definition),
    inputs,
    folded: foldedOf(node, inputs, definition),
    strays: Object.keys(node.inputs).filter(
      (name) => !declared.has(name) && (!definition || isWire(node.inputs[name])),
    ),
    outputs,
    headerOutput:
      outputs.length === 1 || (outputs[0]?.name === 'value' && !definition?.measures) ? outputs[0] : undefined,
    isPill: definition?.literal !== undefined,
    settings: Object.entries(definition?.settings ?? {})
      .filter(([, setting]) => setting.onNode)
      .map(([name, setting]) => ({ name, setting, value: values[name] })),
  };
  return { ...content, ...widthsOf(node, content) };
}

/** The inputs that have a line of their own: not a pill's, and not those beside a setting. */
export const inputLinesOf = ({ inputs, settings, isPill }: CardLayout): NodeSocket[] =>
  isPill ? [] : inputs.filter(({ name }) => !settings.some((each) => each.name === name && !isWide(each.setting)));

export const outputLinesOf = ({ outputs, headerOutput }: CardLayout): NodeSocket[] =>
  outputs.slice(headerOutput ? 1 : 0);
