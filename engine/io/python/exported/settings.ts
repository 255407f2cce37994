// What a footer adds to the model that an export's statements give.
import { nameRefusal, toName, unusedName } from '../../../base/model/names.ts';
import {
  inRow,
  isLiteral,
  isWire,
  wiresInto,
  type Model,
  type ModelNode,
  type Wire,
} from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import { capabilitiesOf, definitionOf } from '../../../graph/nodes/catalogue.ts';
import { SLIDER, type Footer } from '../../export/writer/footer.ts';
import { LEFT_OUT_NOTE } from '../../export/writer/sections.ts';
import { WIDTH } from '../../export/writer/text.ts';

/** The room that a note is given on the canvas. */
const NOTE = { width: 320, height: 240 };

/** A number that was typed in a Formula's socket is written as `name_socket`. */
function retypeCoefficients(model: Model, { notNodes }: Footer): void {
  const wires = model.nodes.flatMap(({ inputs }) => Object.values(inputs).filter(isWire));
  for (const node of model.nodes.filter((one) => capabilitiesOf(one).formula)) {
    for (const name of Object.keys(node.inputs)) {
      const source = notNodes.has(name) && model.nodes.find((one) => one.name === name);
      const [socket, text] = [name.slice(node.name.length + 1), String(node.settings.text)];
      const words: string[] = text.split(/(\p{ID_Continue}+)/u);
      const isFree = name.startsWith(`${node.name}_`) && /^\p{ID_Start}/u.test(socket) && !words.includes(socket);
      const literal = source && isFree ? capabilitiesOf(source).literal?.(source) : undefined;
      if (!isLiteral(literal) || wires.filter(({ from }) => from === name).length > 1) continue;
      const entries = Object.entries(node.inputs).map(([key, input]) =>
        key === name ? [socket, literal] : [key, input],
      );
      node.inputs = Object.fromEntries(entries);
      node.settings.text = words.map((word) => (word === name ? socket : word)).join('');
      model.nodes = model.nodes.filter((one) => one !== source);
    }
  }
}

/** A Snapshot is written as a second name for its function, and read as both that name and a Snapshot of it. */
function mergeSnapshots(model: Model, named: ReadonlySet<string | undefined>): void {
  const wires = model.nodes.flatMap(wiresInto);
  for (const snapshot of model.nodes.filter(({ name, inputs }) => !named.has(name) && inputs.after && inputs.value)) {
    const uses = wires.filter(({ from }) => from === (snapshot.inputs.value as Wire).from);
    const alias = uses.length === 1 ? model.nodes.find(({ name }) => name === uses[0].from) : undefined;
    const source = alias && capabilitiesOf(alias).formula ? alias.inputs[String(alias.settings.text)] : undefined;
    if (!alias || !isWire(source)) continue;
    for (const each of wires) if (each.from === snapshot.name) each.from = alias.name;
    Object.assign(alias, { type: snapshot.type, settings: {}, inputs: { ...snapshot.inputs, value: source } });
    model.nodes = model.nodes.filter((node) => node !== snapshot);
  }
}

/** The notes of the canvas are the comments between the imports and the first section. */
function notesIn(code: string): string[] {
  const [, comments = ''] = /^(?:import|from) .*\n\n((?:(?:#(?! --- ).*\n)+\n)+)(?=# --- |\S)/m.exec(code) ?? [];
  const unwrapped = (text: string, line: string, i: number, lines: string[]): string => {
    const wasWrapped = line !== '' && `# ${lines[i - 1]} ${line.split(' ')[0]}`.length > WIDTH;
    return `${text}${wasWrapped ? ' ' : '\n'}${line}`;
  };
  const blocks = comments.split('\n\n').filter(Boolean);
  return blocks.map((block) => block.replace(/^# ?/gm, '').split('\n').reduce(unwrapped));
}

/** What an export left out is only in its comments, so a note keeps them. */
function omissionsIn(code: string): string[] {
  const [, comments = ''] = /^# --- Left out ---\n((?:(?:#(?! --- ).*)?\n)+)/m.exec(code) ?? [];
  const text = comments.replace(/^# ?/gm, '').trim();
  return text ? [LEFT_OUT_NOTE + text] : [];
}

export function notesOf(code: string, { nodes }: Model): ModelNode[] {
  const taken = new Set(nodes.map(({ name }) => name));
  const top = Math.min(0, ...nodes.map(({ position }) => position.y)) - NOTE.height;
  return [...notesIn(code), ...omissionsIn(code)].map((text, i) => {
    const name = unusedName('note', taken);
    taken.add(name);
    return { name, type: 'note', position: { x: i * NOTE.width, y: top }, inputs: {}, settings: { text } };
  });
}

/** Names the Run and those of its actions that have no name in Python, and puts back any that is made of others. */
function restoreRun(model: Model, { entries }: Footer): void {
  const byName = (name: string): ModelNode | undefined => model.nodes.find((node) => node.name === name);
  const wires = (): Wire[] => model.nodes.flatMap(wiresInto);
  function rename(node: ModelNode, name: string): void {
    if (byName(name) || nameRefusal(name) || toName(name) !== name) return;
    for (const each of wires()) if (each.from === node.name) each.from = name;
    node.name = name;
  }
  const [name, entry] = [...entries].find(([, { actions }]) => actions) ?? [];
  const run = model.nodes.find(({ type }) => type === entry?.type);
  if (!name || !entry?.actions || run?.rows?.length !== entry.actions.length) return;
  rename(run, name);
  const leftOut = [entry.settings.leftOut ?? [], run.settings.leftOut ?? []].flat().map(String);
  if (leftOut.length > 0) run.settings.leftOut = leftOut;
  for (const [i, wanted] of entry.actions.entries()) {
    const action = byName((run.inputs[inRow('action', run.rows[i])] as Wire).from) as ModelNode;
    rename(action, wanted);
    const { type = '', settings = {}, wires: inputs } = entries.get(action.name) ?? {};
    if (inputs) Object.assign(action, { type, settings: { ...settings }, inputs: structuredClone(inputs) });
  }
}

/** Gives a model's nodes the settings that Python does not say. */
export function applyFooter(model: Model, footer: Footer, named: ReadonlySet<string | undefined>): void {
  retypeCoefficients(model, footer);
  mergeSnapshots(model, named);
  const used = new Set(model.nodes.flatMap(wiresInto).map(({ from }) => from));
  const wanted = model.nodes.filter(({ name }) => named.has(name) || !used.has(name));
  restoreRun(model, footer);
  // What only served an action that has been put back goes with it.
  const needed = new Set(upstreamOf(model.nodes, wanted));
  model.nodes = model.nodes.filter((node) => needed.has(node));
  for (const node of model.nodes) {
    const entry = footer.entries.get(node.name);
    if (!entry) continue;
    const [own, told] = [definitionOf(node.type), definitionOf(entry.type)];
    if (own?.family === 'Figure' && told?.family === 'Figure')
      Object.assign(node, { type: entry.type, settings: { ...entry.settings } });
    if (own !== told) continue;
    for (const name of [...SLIDER, 'vertical', 'nearest'])
      if (name in entry.settings && own?.settings?.[name]) node.settings[name] = entry.settings[name];
    if (entry.surface !== undefined) node.inputs.surface = entry.surface;
  }
}
