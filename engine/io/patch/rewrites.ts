// The ways in which a script might be given one change, the smallest and likeliest first.
import { AXES } from '../../base/model/names.ts';
import { isLiteral, isWire, type Json, type Literal, type Model, type ModelNode } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { freeNames } from '../../base/syntax/parser.ts';
import { settingsOf } from '../../graph/declaration/settings.ts';
import { socketsOf } from '../../graph/lowering/sockets.ts';
import { capabilitiesOf, definitionOf } from '../../graph/nodes/catalogue.ts';
import type { Change } from './changes.ts';
import { formulaRewrites, type Formula } from './formulae.ts';
import { quantitiesIn } from './numbers.ts';
import type { Rewrite, Script } from './script.ts';
import { isInLoop, replacing, writtenIn, type Statement } from './statements.ts';
import { valueRewrites } from './values.ts';

/** What a socket or a setting holds, or else its default. */
function heldBy(node: ModelNode, { of, key }: NonNullable<Change['part']>, model: Model): Json | undefined {
  if (of === 'settings') return node.settings[key] ?? settingsOf(definitionOf(node.type)?.settings, node)[key];
  const input = node.inputs[key] ?? socketsOf(node, model).inputs.find(({ name }) => name === key)?.default;
  return isLiteral(input) ? input : undefined;
}

const typedIn = (node: ModelNode): Literal | undefined => {
  const { value = 1 } = node.inputs;
  return capabilitiesOf(node).literal && !isWire(value) ? value : undefined;
};

function formulaIn(node: ModelNode): Formula | undefined {
  const text = capabilitiesOf(node).formula?.(node) ?? typedIn(node);
  return text === undefined ? undefined : { text: String(text), inputs: node.inputs };
}

const isArithmetic = (value: Json): boolean =>
  typeof value === 'string' && quantitiesIn(value).some(({ typed = '0' }) => Number.isNaN(Number(typed)));

/** Whether it is one of Underworld's functions in the script, and so must stay one: it may be evaluated there. */
function isFunction({ model, modules }: Script, node: ModelNode, { value = [] }: Statement): boolean {
  const varies = (each: ModelNode): boolean => {
    const { formula, literal, isMissing } = capabilitiesOf(each);
    if (!formula) return !literal && !isMissing && each !== node;
    return freeNames(formula(each)).some((name) => AXES.includes(name) && !(name in each.inputs));
  };
  const isPlainNumber = value.some(({ text }) =>
    /(^|\.)(evaluate\w*|data|integrate|min_global|max_global)$/.test(text),
  );
  const usesFn = value.some(({ text }) => text.startsWith(`${modules.fn}.`));
  return !isPlainNumber && (usesFn || upstreamOf(model.nodes, [node]).some(varies));
}

/** A value in place of all that a statement assigns. */
function assigning(script: Script, node: ModelNode, statement: Statement | undefined, literal: Literal): Rewrite[] {
  const tokens = statement?.value;
  if (!statement || !tokens) return [];
  const isBool = /^(true|false)$/i.test(String(literal));
  const parts = quantitiesIn(literal).map((part) =>
    isBool ? (part.value ? 'True' : 'False') : script.codeFor(part, tokens, script.isInt(tokens) ? '1' : '1.0'),
  );
  const [open, close] = tokens[0].text === '[' ? '[]' : '()';
  const plain = parts.length === 1 ? parts[0] : open + parts.join(', ') + close;
  const isArray = parts.length > 1 && tokens[0].text.startsWith(`${script.modules.numpy}.`);
  const wrapper = isArray
    ? `${script.modules.numpy}.array`
    : isFunction(script, node, statement) && `${script.modules.fn}.misc.constant`;
  const text = wrapper ? `${wrapper}(${plain})` : plain;
  // A bare zero may be used among quantities.
  const isZero = tokens.length === 1 && Number(tokens[0].text) === 0 && parts.length === 1;
  const texts = isZero ? [text, script.codeFor(quantitiesIn(literal)[0], tokens, '1.0', true)] : [text];
  return parts.length > 0 ? texts.map((each) => ({ statement, edits: [replacing(statement, tokens, each)] })) : [];
}

/** The one statement that gives a node its value, if that is in no loop. */
export function assignmentOf(script: Script, name: string): Statement | undefined {
  const statement = script.setterOf(name);
  return statement?.value && statement.paths.length === 1 && !isInLoop(statement) ? statement : undefined;
}

/** A rewrite, and then the same in every statement that assigns the same text. */
function withTwins({ statements }: Script, rewrite: Rewrite): Rewrite[] {
  const { statement, edits } = rewrite;
  const { value } = statement;
  if (!value) return [rewrite];
  const everywhere = statements.flatMap((twin) => {
    if (!twin.value || writtenIn(twin, twin.value) !== writtenIn(statement, value)) return [];
    const shift = twin.value[0].from - value[0].from;
    return edits.map(({ from, to, text }) => ({ cell: twin.cell, from: from + shift, to: to + shift, text }));
  });
  return [rewrite, { statement, edits: everywhere }];
}

export function rewritesFor(script: Script, { name, after, part }: Change): Rewrite[] {
  const before = script.model.nodes.find((node) => node.name === name);
  if (!before || !after) return [];
  const search = { script, name, key: part?.key ?? 'value' };
  const whole = assignmentOf(script, name);
  const isSet =
    (part?.key ?? 'value') === 'value' &&
    (capabilitiesOf(after).literal ?? capabilitiesOf(after).overridable ?? capabilitiesOf(after).isMissing);
  const typed = isSet && isLiteral(after.inputs.value) ? assigning(script, before, whole, after.inputs.value) : [];
  if (!part) {
    const [old, wanted] = [before, after].map(formulaIn);
    return typed.length > 0 || !old || !wanted ? typed : formulaRewrites(search, old, wanted, whole);
  }
  const [old, wanted] = [before, after].map((node) => heldBy(node, part, script.model));
  if (old === undefined || wanted === undefined) return typed;
  const [oldText, wantedText] = [old, wanted].map((value) => ({ text: String(value), inputs: {} }));
  const asTyped = [old, wanted].some(isArithmetic)
    ? formulaRewrites(search, oldText, wantedText, isSet ? whole : undefined)
    : [];
  const [likeliest, ...others] = valueRewrites(search, old, wanted, part.of === 'settings');
  return [...asTyped, ...(likeliest ? withTwins(script, likeliest) : []), ...others, ...typed];
}
