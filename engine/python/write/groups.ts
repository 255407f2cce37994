import type { Code } from '../../declaration/python.ts';
import { isNamed, type Instance, type Scope } from '../../graph/instance.ts';
import { asModelError } from '../../model/problem.ts';
import { asObject, isPlain, renamed, toCode } from './code.ts';
import { asFunction } from './data.ts';
import { INDENT } from './wrap.ts';
import type { Writing } from './writing.ts';

/** A value on the other side of a function's call, where the names that it was made from are out of sight. */
function passed(code: Code, text: string): Code {
  const { form, type, value, items } = code;
  return isPlain(code) ? renamed({ ...toCode(text), form, type, value, items }, text) : { ...toCode(text), type };
}

/** An argument. Where one use of a group passes a function, all do, so that one definition serves them. */
function argument(writer: Writing, instance: Instance, socket: string): Code {
  const lesson = `function for ${instance.call.settings?.group}.${socket}`;
  try {
    const code = asFunction(writer, instance, writer.socket(instance, socket));
    if (!isPlain(code)) writer.definitions.learn(lesson);
    return writer.definitions.knows(lesson) ? asObject(code) : code;
  } catch (error) {
    // The group was lowered, so nothing that it gives needs this socket.
    asModelError(error);
    return toCode('None');
  }
}

/** Defines a group as a Python function, calls it, and gives its results. */
export function callGroup(writer: Writing, instance: Instance, scope: Scope, outputs: readonly string[]): Code[] {
  const { definitions, suite: outer } = writer;
  const sockets = [...instance.inputs.keys()];
  const args = sockets.map((socket) => argument(writer, instance, socket));

  const suite = definitions.newSuite();
  const localName = (name: string): string =>
    definitions.knows(`hides ${name}`) ? suite.names.invent(name) : suite.names.keep(name);
  const parameters = sockets.map((socket, i) => writer.bind(instance, socket, passed(args[i], localName(socket))).text);
  for (const node of scope.nodes.values())
    if (node.type !== 'groupOutput') writer.name(writer.instanceOf(node, scope), localName(node.name));

  const terms = outputs.map((output) => scope.nodes.get(output)?.inputs.value ?? { from: output });
  let results: Code[] = [];
  let body: string[];
  writer.suite = suite;
  try {
    body = suite.collect(() => {
      writer.writeAll(terms, scope);
      results = terms.map((term) => asFunction(writer, instance, writer.term(term, scope)));
      suite.add(`return ${results.map(({ text }) => text).join(', ')}`);
    });
  } finally {
    writer.suite = outer;
  }

  const lines = [...suite.coordinates, ...body].map((line) => INDENT + line);
  const name = definitions.define(String(instance.call.settings?.group), parameters.join(', '), lines, instance.owner);
  const call = `${name}(${args.map(({ text }, i) => (args.length > 2 ? `${parameters[i]}=${text}` : text)).join(', ')})`;
  if (results.length === 1) return [writer.finish(instance, passed(results[0], call))];

  // The first result has the node's own name, as it has on the command line.
  let names: string[] = [];
  outer.collect(() => {
    const nothing = toCode('None');
    const isFirst = (i: number): boolean => i === 0 && isNamed(instance.call);
    names = outputs.map(
      (output, i) => (isFirst(i) ? writer.declare(instance, nothing) : writer.local(instance, output, nothing)).text,
    );
  });
  outer.add(`${names.join(', ')} = ${call}`);
  return results.map((result, i) => passed(result, names[i]));
}
