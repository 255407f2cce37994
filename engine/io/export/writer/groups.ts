import { asModelError } from '../../../base/model/problem.ts';
import type { ModelNode } from '../../../base/model/types.ts';
import { isNamed, type Instance, type Scope } from '../../../graph/lowering/instance.ts';
import { groupOf, portsOf } from '../../../graph/nodes/group.ts';
import { asObject, isPlain, renamed, toDouble } from './code.ts';
import { asFunction } from './data.ts';
import { objectCode, type Code } from './spelling.ts';
import { INDENT } from './wrap.ts';
import type { Writing } from './writing.ts';

/** Arguments are named where there are more than this. */
const MOST_UNNAMED = 2;

/** A value that crosses a group's boundary at a port. Underworld has no cast, so ints may bring a twin of doubles. */
interface Crossing {
  port: ModelNode;
  code: Code;
  twin?: Code;
}

function crossing({ lessons }: Writing, port: ModelNode, code: Code): Crossing {
  return { port, code, twin: lessons.wantsTwin(port, code) ? toDouble(code) : undefined };
}

const textsOf = (crossings: readonly Crossing[]): string[] =>
  crossings.flatMap(({ code, twin }) => (twin ? [code.text, twin.text] : code.text));

/** A value on the other side of a call, where the names that it was made from are out of sight. */
function arrived({ lessons }: Writing, { port, code, twin }: Crossing, text: string, twinText: () => string): Crossing {
  const { form, type, value, items, asDouble, data } = code;
  if (isPlain(code)) return { port, code: renamed({ ...objectCode(text), form, type, value, items }, text) };
  const named = twin && ({ ...objectCode(twinText()), type: 'double' } as const);
  const passed = { ...objectCode(text), type, data, asDouble: type === 'bool' ? undefined : asDouble };
  return { port, code: lessons.twinned(port, passed, named), twin: named };
}

/** Where one use of a group passes a function, all do, so that one definition serves them. */
function argument(writer: Writing, instance: Instance, port: ModelNode): Code {
  const { lessons } = writer;
  try {
    const given = writer.socket(instance, port.name);
    // Data for a place that the group makes stays an array.
    if (given.data && !writer.places.has(given.data.place)) return given;
    const code = asFunction(writer, instance, given);
    if (!isPlain(code)) lessons.learn(port, 'is given functions');
    return lessons.knows(port, 'is given functions') ? asObject(code) : code;
  } catch (error) {
    // The group was lowered, so nothing that it gives needs this socket.
    asModelError(error);
    return objectCode('None');
  }
}

/** Defines a group as a Python function of `args`. Gives its name, its parameters and what it returns. */
function defineGroup(
  writer: Writing,
  instance: Instance,
  scope: Scope,
  args: readonly Crossing[],
  outputs: readonly string[],
): { name: string; parameters: string[]; results: Crossing[] } {
  const { definitions, lessons, suite: outer } = writer;
  const suite = definitions.newSuite();
  const { names } = suite;
  const localName = (name: string): string =>
    lessons.knows(name, 'is hidden in a group') ? names.invent(name) : names.keep(name);
  const received = args.map((arg) => {
    const { name } = arg.port;
    return arrived(writer, arg, localName(name), () => names.invent(`${name}_as_double`));
  });
  for (const { port, code } of received) writer.bind(instance, port.name, code);
  for (const node of scope.nodes.values())
    if (node.type !== 'groupOutput') writer.name(writer.instanceOf(node, scope), localName(node.name));

  const ports = outputs.map((output) => scope.nodes.get(output) as ModelNode);
  const terms = ports.map(({ name, inputs }) => inputs.value ?? { from: name });
  let results: Crossing[] = [];
  writer.suite = suite;
  try {
    const body = suite.collect(() => {
      writer.writeAll(terms, scope);
      results = terms.map((term, i) => crossing(writer, ports[i], writer.term(term, scope)));
      suite.add(`return ${textsOf(results).join(', ')}`);
    });
    const lines = [...suite.coordinates, ...body].map((line) => INDENT + line);
    const parameters = textsOf(received);
    const name = definitions.define(String(instance.call.settings?.group), parameters, lines, instance.owner);
    return { name, parameters, results };
  } finally {
    writer.suite = outer;
  }
}

/** Writes a use of a group as a call, and gives its results. */
export function callGroup(writer: Writing, instance: Instance, scope: Scope, outputs: readonly string[]): Code[] {
  const ports = portsOf(groupOf(instance.call, writer.model), 'inputs');
  const args = ports.map((port) => crossing(writer, port, argument(writer, instance, port)));
  const { name, parameters, results } = defineGroup(writer, instance, scope, args, outputs);
  const given = textsOf(args).map((text, i) => (parameters.length > MOST_UNNAMED ? `${parameters[i]}=${text}` : text));
  const call = `${name}(${given.join(', ')})`;
  if (textsOf(results).length === 1) return [writer.finish(instance, arrived(writer, results[0], call, String).code)];

  // The first result has the node's own name, as it has on the command line.
  const named = results.map((result, i) => {
    const own = i === 0 && isNamed(instance.call) ? writer.nameOf(instance) : undefined;
    const text = own ?? writer.newName(instance, result.port.name);
    return arrived(writer, result, text, () => writer.suite.names.invent(`${text}_as_double`));
  });
  writer.suite.add(`${textsOf(named).join(', ')} = ${call}`);
  return named.map(({ code }) => code);
}
