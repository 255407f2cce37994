import { AXES, nameRefusal, toName } from '../../base/model/names.ts';
import { tryOrUndefined } from '../../base/model/problem.ts';
import { isCall, rowKeys, type Call, type Wire } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { freeNames } from '../../base/syntax/parser.ts';
import { formulaMeant, vectorMeant } from '../../base/syntax/repair.ts';
import { FAMILIES, type Family, type NodeDefinition } from '../declaration/definition.ts';
import { fits, type Kind } from '../declaration/values.ts';
import { formulaTerm } from '../formula/terms.ts';
import { contextOf } from '../lowering/lowering.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, CATALOGUE, definitionOf } from '../nodes/catalogue.ts';
import { groupsUsedBy } from '../nodes/group.ts';
import { sourceOf, type Graph } from './graph.ts';

/** A node that could be added. */
export interface Offer {
  id: string;
  title: string;
  family: Family | 'Groups';
  help: string;
  symbol?: string;
  /** More to find it by. */
  words: readonly string[];
  call: Call;
  name?: string;
}

function offerOf({ type, title, family, help, symbol, keywords = [], underworld = '' }: NodeDefinition): Offer {
  return { id: type, title, family, help, symbol, words: [type, underworld, ...keywords], call: { type } };
}

/** A node for each published preset, such as a flow law, named after it. */
const presetOffers = (): Offer[] =>
  CATALOGUE.flatMap(({ type, title, family, help, settings = {} }) =>
    Object.entries(settings).flatMap(([key, setting]) =>
      ((setting.kind === 'choice' && setting.presets) || []).map((preset) => ({
        id: `${type} ${preset}`,
        title: preset,
        family,
        help,
        symbol: title,
        words: [],
        call: { type, settings: { [key]: preset } },
        name: toName(preset.split(' (')[0].toLowerCase()),
      })),
    ),
  );

/** A Formula whose names are wired from the nodes that have them. */
function wiredFormula(graph: Graph, text: string): Call {
  const wires = freeNames(text)
    .filter((from) => sourceOf(graph, { from })?.kind === 'function')
    .map((from): [string, Wire] => [from, { from }]);
  return { type: 'formula', settings: { text }, inputs: Object.fromEntries(wires) };
}

/** A node that takes a velocity is wired from the node of that name. */
function withVelocity(graph: Graph, offer: Offer): Offer {
  const velocity = { from: 'velocity' };
  const takes = (): boolean => socketsOf(offer.call, graph.model).inputs.some(({ name }) => name === 'velocity');
  const isWired = sourceOf(graph, velocity)?.kind === 'function' && takes();
  return isWired ? { ...offer, call: { ...offer.call, inputs: { velocity } } } : offer;
}

/** All that can be added to a graph: the catalogue, the model's groups, and inside a group its ports. */
export function allOffers(graph: Graph): Offer[] {
  const { model, nodes } = graph;
  const isInGroup = nodes !== model.nodes;
  const groups = model.groups.flatMap(({ name }): Offer[] => {
    const call = { type: 'group', settings: { group: name } };
    if (groupsUsedBy([call], model).some((group) => group.nodes === nodes)) return [];
    const help = 'A group of this model. All its uses change together.';
    const stem = name.replace(/^make_(?=\D)/, '');
    return [{ id: `group ${name}`, title: name, family: 'Groups', help, words: ['group'], call, name: stem }];
  });
  const ports = CATALOGUE.filter(({ port }) => isInGroup && port).map(offerOf);
  const types = CATALOGUE.filter(({ hidden, family }) => !hidden && !(isInGroup && family === 'Figure'));
  const offers = types.map((definition) => withVelocity(graph, offerOf(definition)));
  return [
    ...ports.map((offer): Offer => ({ ...offer, family: 'Groups' })),
    ...groups,
    ...FAMILIES.flatMap((family) => offers.filter((offer) => offer.family === family)),
  ];
}

/** How well a query matches a text, from 0 for not at all to 1 for exactly. */
function matchScore(query: string, given: string): number {
  const text = given.toLowerCase();
  if (text === query) return 1;
  const shortness = (0.1 * query.length) / text.length;
  if (text.startsWith(query)) return 0.7 + shortness;
  const parts = text.split(/[\s._-]+/);
  if (query.split(/[\s_]+/).every((word) => parts.some((part) => part.startsWith(word)))) return 0.55 + shortness;
  if (text.includes(query)) return 0.35 + shortness;
  // Its letters in order, from the start of a word: "mvar" for Mesh variable.
  let at = parts.some((part) => part.startsWith(query[0])) ? 0 : -1;
  for (const letter of query.replace(/\s/g, '')) if (at >= 0) at = text.indexOf(letter, at) + 1 || -1;
  return at > 0 && query.length > 1 ? 0.15 + shortness : 0;
}

/** The items that match a query, best first. The first of an item's texts counts for most. */
export function search<Item>(
  items: readonly Item[],
  typed: string,
  textsOf: (item: Item) => readonly string[],
): Item[] {
  const query = typed.trim().toLowerCase();
  if (!query) return [...items];
  const scoreOf = (item: Item): number => {
    const texts = textsOf(item);
    const asWordOfTitle = texts[0]?.toLowerCase().split(' ').includes(query) ? 0.9 : 0;
    return Math.max(
      asWordOfTitle,
      ...texts.map((text, i) => (text ? matchScore(query, text) * (i === 0 ? 1 : 0.85 - i / 1000) : 0)),
    );
  };
  const scored = items.map((item) => ({ item, score: scoreOf(item) })).filter(({ score }) => score > 0);
  return scored.toSorted((a, b) => b.score - a.score).map(({ item }) => item);
}

/** A Constant for a number, or else a Formula. */
function offerFromText(graph: Graph, text: string): Offer | undefined {
  const common = { id: 'typed', family: 'Input', symbol: text, words: [] } as const;
  if (tryOrUndefined(() => parseLiteral(text))) {
    const value = String(Number(text)) === text ? Number(text) : text;
    return { ...common, title: 'Constant', help: `The value ${text}.`, call: { type: 'constant', inputs: { value } } };
  }
  // Words side by side are a search, and not a product.
  const meant = [text, ...(/^[\p{L}\s]*$|^\dD\b/iu.test(text) ? [] : [vectorMeant(text) ?? formulaMeant(text)])].find(
    (each) => isCall(tryOrUndefined(() => formulaTerm(each, contextOf(graph.model)))),
  );
  if (!meant && !/[-+*/<>(]/.test(text.slice(1))) return undefined;
  const call = wiredFormula(graph, meant ?? text);
  const wired = Object.keys(call.inputs ?? {});
  const help = wired.length > 0 ? `Wired from ${wired.join(', ')}.` : 'Its names become sockets.';
  return { ...common, symbol: meant ?? text, title: 'Formula', help, call };
}

/** What typing some text could add, the likeliest first. `name = …` names the node. */
export function offersFor(graph: Graph, typed: string): Offer[] {
  const [, wanted, rest] = /^\s*(\p{ID_Continue}+)\s*=(?!=)(.*)$/su.exec(typed) ?? [];
  const name = wanted && !nameRefusal(wanted) ? wanted : undefined;
  const text = (name ? rest : typed).trim();
  const query = text.replace(/(?<=\w)\(\)?$/, '').replace(/^(uw|underworld)\.function\./, 'fn.');
  const textsOf = ({ title, symbol = '', words }: Offer): string[] => [title, symbol, ...words];
  // Presets are many, so they are listed only for a word of their names.
  const presets = presetOffers().filter(
    ({ title }) => query.length > 3 && matchScore(query.toLowerCase(), title) >= 0.55,
  );
  const found = search([...allOffers(graph), ...presets], query, textsOf).map((offer) =>
    capabilitiesOf(offer.call).givesPosition && AXES.includes(query)
      ? { ...offer, call: { ...offer.call, output: query } }
      : offer,
  );
  const made = text ? offerFromText(graph, text) : undefined;
  // "half-space" reads as a formula too, but is meant as a search.
  const isSearch = found.length > 0 && textsOf(found[0]).some((word) => matchScore(query.toLowerCase(), word) >= 0.7);
  const isFirst = !isSearch || (made && capabilitiesOf(made.call).literal && !/^\p{L}+$/u.test(text)) || text === 'pi';
  const offers = !made ? found : isFirst ? [made, ...found] : [...found, made];
  return name ? offers.map((offer) => ({ ...offer, name })) : offers;
}

/** The offers that have a socket on one side for a wire of some kind. A group's port takes the wire's kind. */
export function offersThatFit(graph: Graph, offers: readonly Offer[], side: 'inputs' | 'outputs', kind: Kind): Offer[] {
  return offers.flatMap((offer) => {
    const { call } = offer;
    const { port, formula, literal } = capabilitiesOf(call);
    if (port) {
      const settings = { kind: kind === 'place' ? 'mesh' : kind };
      return port !== side ? [{ ...offer, call: { ...call, settings } }] : [];
    }
    // A blank Formula has no sockets, so it starts as the name of what it is given.
    if (formula?.(call) === '' && side === 'inputs') return kind === 'function' ? [offer] : [];
    if (literal && side === 'inputs') return [];
    const rows = rowKeys(definitionOf(call.type)?.initialRows ?? 1);
    const sockets = socketsOf({ rows, ...call }, graph.model)[side];
    return sockets.some((socket) => (side === 'inputs' ? fits(kind, socket.kind) : fits(socket.kind, kind)))
      ? [offer]
      : [];
  });
}

/** Puts first what a socket's label asks for, such as the shapes for `shape`. */
export function suitedFirst(offers: readonly Offer[], label: string): Offer[] {
  const suits = ({ family, words }: Offer): boolean => family.toLowerCase() === label || words.includes(label);
  return offers.toSorted((a, b) => Number(suits(b)) - Number(suits(a)));
}
