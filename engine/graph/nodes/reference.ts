import { isCall, isLiteral, rowKeys } from '../../base/model/types.ts';
import { NO_MODEL } from '../declaration/context.ts';
import { FAMILIES, inputsOf, outputsOf, type NodeDefinition, type NodeSocket } from '../declaration/definition.ts';
import type { Setting } from '../declaration/settings.ts';
import { KIND_NAMES } from '../declaration/values.ts';
import { CATALOGUE } from './catalogue.ts';

const plain = (text: string): string => text.replace(/[*|<[\]]/g, '\\$&');
const code = (text: unknown): string => `\`${String(text).replaceAll('|', '\\|')}\``;

function unwired({ default: usual, kind, optional }: NodeSocket): string {
  if (isLiteral(usual)) return code(usual);
  if (isCall(usual)) return usual.type === 'input' ? (usual.output ?? 'the position') : `a ${code(usual.type)} node`;
  if (optional) return 'optional';
  return kind === 'mesh' || kind === 'place' ? 'the first mesh' : kind === 'swarm' ? 'the first swarm' : 'needed';
}

function socketRow(socket: NodeSocket): string[] {
  const { name, row, kind, help = '' } = socket;
  return [
    code(name.replace(/\..*/, '')),
    `${KIND_NAMES[kind]}${row ? ', in each row' : ''}`,
    unwired(socket),
    plain(help),
  ];
}

function settingRow([name, setting]: [string, Setting]): string[] {
  const takes = setting.kind === 'choice' ? setting.options.map(code).join(', ') : setting.kind;
  const usual = typeof setting.default === 'object' || setting.default === '' ? '' : code(setting.default);
  return [code(name), `setting: ${takes}`, usual, plain(`${setting.label}. ${setting.help ?? ''}`.trim())];
}

function entry(definition: NodeDefinition): string[] {
  const { type, title, help, underworld, equation, settings = {} } = definition;
  const call = { type, rows: rowKeys(1) };
  const rows = [...inputsOf(definition, call, NO_MODEL).map(socketRow), ...Object.entries(settings).map(settingRow)];
  const outputs = outputsOf(definition, call, NO_MODEL);
  const facts = [
    `Type ${code(type)}.`,
    underworld && `In Underworld, ${code(underworld)}.`,
    outputs.length > 1 && `Outputs ${outputs.map(({ name }) => code(name)).join(', ')}.`,
  ];
  const table = [['name', 'takes', 'default', 'note'], ['---', '---', '---', '---'], ...rows];
  return [
    `### ${title}`,
    plain(help),
    equation && `\`\`\`math\n${equation}\n\`\`\``,
    facts.filter(Boolean).join(' '),
    rows.length > 0 && table.map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
  ].filter((block) => typeof block === 'string');
}

/** The manual's page of nodes. */
export function nodeReference(): string {
  const families = FAMILIES.map((family) => ({ family, nodes: CATALOGUE.filter((node) => node.family === family) }));
  const blocks = [
    '# Nodes',
    "This page is made from the nodes' declarations: `npx vitest run reference --update` writes it. A node's type is its name in a saved model, and in a formula: `clamp(v, 0, 1)`, `second_invariant(e)`.",
    families.map(({ family }) => `[${family}](#${family.toLowerCase()})`).join(' · '),
    ...families.flatMap(({ family, nodes }) => [`## ${family}`, ...nodes.flatMap(entry)]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
