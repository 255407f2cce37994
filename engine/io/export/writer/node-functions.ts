// A node that stands for an equation, such as a geotherm or a flow law, is a call of a function that holds its formulae.
import { isLiteral, type Term } from '../../../base/model/types.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
import { functionName } from '../../../graph/formula/print.ts';
import type { Instance, Lowered, Scope } from '../../../graph/lowering/instance.ts';
import { Body } from './body.ts';
import { isAct, isSnapshot, isVariable } from './changes.ts';
import { isPlain, objectCode, renamed, type Code } from './code.ts';
import { giverOf, socketWord } from './expansions.ts';
import { addFunction } from './groups.ts';
import type { Writer } from './writer.ts';

/** Whether a node is written as a call. One that holds a number for a system needs statements that stay in reach. */
export function isCalled({ target, hints, analysis }: Writer, instance: Instance, sound: readonly Lowered[]): boolean {
  const { definition, call, owner, outputs, isInModel } = instance;
  if (!target.isReadBack || !isInModel || !definition?.equation || definition.formula || operatorOf(call.type))
    return false;
  if (hints.has(owner, 'is kept') || hints.has(owner, 'is written out') || sound.length < outputs.length) return false;
  const isOfRun = (one: Lowered): boolean =>
    isAct(one) || isSnapshot(one) || Boolean(one.instance.definition?.givesTime);
  return sound.every(({ value }) => value?.kind === 'function') && !analysis.loweredIn(owner).some(isOfRun);
}

/** The sockets that a call gives. A default that is a function, such as the depth, is worked out inside. */
const passedSockets = ({ inputs, call }: Instance): string[] =>
  [...inputs.values()]
    .filter(
      ({ name, kind, optional, default: usual }) =>
        call.inputs?.[name] !== undefined || isLiteral(usual) || (kind !== 'function' && !optional),
    )
    .map(({ name }) => name);

/** A value on the other side of the call. No array of data can cross it, nor the doubles that stand for some ints. */
function across({ hints }: Writer, { owner }: Instance, code: Code, text: string): Code {
  const { form, type, value, items, mesh } = code;
  if (isPlain(code)) return renamed({ ...objectCode(text), form, type, value, items }, text);
  const passed = { ...objectCode(text), type, mesh };
  function giveUp(): Code {
    hints.add(owner, 'is written out');
    return passed;
  }
  if (code.data) giveUp();
  return code.asDouble && type !== 'bool' ? { ...passed, asDouble: giveUp } : passed;
}

const asFunction = ({ target }: Writer, code: Code): Code =>
  code.items && !isPlain(code) ? target.asObject(code) : code;

/** Defines the function of a node. Gives its name, its parameters, and what it returns. */
function define(
  writer: Writer,
  instance: Instance,
  scope: Scope,
  args: ReadonlyMap<string, Code>,
  terms: Record<string, Term>,
): { name: string; parameters: string[]; results: Code[] } {
  const { script, body: outer, hints } = writer;
  const body = new Body(script.names.inner(), writer.target, instance);
  const parameters = [...args].map(([socket, code]) => {
    const name = body.names.keep(socketWord(instance, socket));
    // The body may need a mesh or a swarm of the script's, which a parameter must not hide.
    if (code.text !== name && [...writer.places.values()].some(({ text }) => text === name))
      hints.add(instance.owner, 'is written out');
    return writer.bind(instance, socket, across(writer, instance, code, name)).text;
  });
  const outputs = Object.entries(terms);
  for (const [output, term] of outputs.length > 1 ? outputs : []) {
    const giver = giverOf(writer, term, scope);
    if (giver && !('name' in giver.call) && !writer.names.has(giver)) writer.names.set(giver, body.names.keep(output));
  }
  let results: Code[] = [];
  writer.body = body;
  try {
    const statements = body.collect(() => {
      writer.writeAll(Object.values(terms), scope);
      results = outputs.map(([, term]) => asFunction(writer, writer.term(term, scope)));
      body.add(`return ${results.map(({ text }) => text).join(', ')}`);
    });
    const word = functionName(instance.call.type);
    const wanted = writer.model.nodes.some(({ name }) => name === word) ? `make_${word}` : word;
    const name = addFunction(writer, instance, wanted, parameters, [...body.coordinates, ...statements]);
    return { name, parameters, results };
  } finally {
    writer.body = outer;
  }
}

/** Writes a node as a call, and gives its outputs. */
export function callNode(writer: Writer, instance: Instance, scope: Scope, terms: Record<string, Term>): Code[] {
  const { owner } = instance;
  const args = new Map(
    passedSockets(instance).map((socket) => [socket, asFunction(writer, writer.socket(instance, socket))]),
  );
  const { name, parameters, results } = define(writer, instance, scope, args, terms);
  const named = Object.keys(terms).map((output, i) => {
    const text = i === 0 ? (writer.names.get(instance) as string) : writer.newName(instance, output);
    return across(writer, instance, results[i], text);
  });
  const given = [...args.values()].map(({ text }, i) => `${parameters[i]}=${text}`);
  writer.body.add(`${named.map(({ text }) => text).join(', ')} = ${name}(${given.join(', ')})`);

  // A checkpoint needs each variable that the function makes.
  const isWritten = (lowered: Lowered): boolean => isVariable(lowered) && writer.names.has(lowered.instance);
  for (const lowered of writer.analysis.loweredIn(owner).filter(isWritten)) {
    const code = named[results.findIndex(({ text }) => text === writer.names.get(lowered.instance))];
    if (code) writer.variables.set(lowered.instance.identity, { lowered, code });
    else writer.hints.add(owner, 'is written out');
  }
  if (writer.upkeep.refreshes.has(owner)) writer.hints.add(owner, 'is written out');
  writer.called.add(owner);
  return named;
}
