import { asModelError } from '../../../base/model/problem.ts';
import type { ModelNode, Term } from '../../../base/model/types.ts';
import { isNamed, type Instance, type Scope } from '../../../graph/lowering/instance.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import { groupOf, portsOf } from '../../../graph/nodes/group.ts';
import { Body } from './body.ts';
import { isPlain, objectCode, renamed, withDoubles, type Code } from './code.ts';
import { INDENT } from './wrap.ts';
import type { Writer } from './writer.ts';

/** Arguments are named where there are more than this. */
const MOST_UNNAMED = 2;

/** A function that a script defines for a group, and the model's nodes that call it. */
export interface GroupFunction {
  name: string;
  lines: string[];
  users: Set<string>;
}

/** A value that crosses a group's boundary at a port. For want of a cast, ints may bring a twin of doubles. */
interface PortValue {
  port: ModelNode;
  code: Code;
  twin?: Code;
}

function portValue({ hints }: Writer, port: ModelNode, code: Code): PortValue {
  return { port, code, twin: hints.wantsTwin(port, code) ? withDoubles(code) : undefined };
}

const textsOf = (crossings: readonly PortValue[]): string[] =>
  crossings.flatMap(({ code, twin }) => (twin ? [code.text, twin.text] : code.text));

/** A value on the other side of a call, where the names that it was made from are out of sight. */
function acrossCall(
  { hints }: Writer,
  { port, code, twin }: PortValue,
  text: string,
  twinText: () => string,
): PortValue {
  const { form, type, value, items, asDouble, data } = code;
  if (isPlain(code)) return { port, code: renamed({ ...objectCode(text), form, type, value, items }, text) };
  const named = twin && ({ ...objectCode(twinText()), type: 'double' } as const);
  const passed = { ...objectCode(text), type, data, asDouble: type === 'bool' ? undefined : asDouble };
  return { port, code: hints.twinned(port, passed, named), twin: named };
}

/** Where one use of a group passes a function, all do, so that one definition serves them. */
function argument(writer: Writer, instance: Instance, port: ModelNode): Code {
  const { hints } = writer;
  try {
    const given = writer.socket(instance, port.name);
    // Data for a place that the group makes stays an array.
    if (given.data && !writer.places.has(given.data.place)) return given;
    const code = writer.stored(instance, given);
    if (!isPlain(code)) hints.add(port, 'is given functions');
    return hints.has(port, 'is given functions') ? writer.target.asObject(code) : code;
  } catch (error) {
    // The group was lowered, so nothing that it gives needs this socket.
    asModelError(error);
    return objectCode('None');
  }
}

/** What a group gives at some of its outputs. */
export const resultsOf = ({ nodes }: Scope, outputs: readonly string[]): Record<string, Term> =>
  Object.fromEntries(outputs.map((name) => [name, nodes.get(name)?.inputs.value ?? { from: name }]));

/** Adds a function to the script, and gives its name. Uses that come to the same text share one definition. */
export function addFunction(
  { functions, script }: Writer,
  user: Instance,
  wanted: string,
  parameters: readonly string[],
  statements: readonly string[],
): string {
  const key = [wanted, ...parameters, ...statements].join('\n');
  const { name, users } = functions.get(key) ?? { name: script.names.inventGlobal(wanted), users: new Set<string>() };
  const lines = [`def ${name}(${parameters.join(', ')}):`, ...statements.map((line) => INDENT + line)];
  functions.set(key, { name, lines, users: users.add(user.owner) });
  return name;
}

/** Defines a group as a Python function of `args`. Gives its name, its parameters and what it returns. */
function defineGroup(
  writer: Writer,
  instance: Instance,
  scope: Scope,
  args: readonly PortValue[],
  outputs: readonly string[],
): { name: string; parameters: string[]; results: PortValue[] } {
  const { hints, script, body: outer } = writer;
  const body = new Body(script.names.inner(), writer.target);
  const { names } = body;
  const localName = (name: string): string =>
    hints.has(name, 'is hidden in a group') ? names.invent(name) : names.keep(name);
  const received = args.map((arg) => {
    const { name } = arg.port;
    return acrossCall(writer, arg, localName(name), () => names.invent(`${name}_as_double`));
  });
  for (const { port, code } of received) writer.bind(instance, port.name, code);
  for (const node of scope.nodes.values())
    if (!capabilitiesOf(node).port) writer.names.set(writer.instanceOf(node, scope), localName(node.name));

  const ports = outputs.map((output) => scope.nodes.get(output) as ModelNode);
  const given = resultsOf(scope, outputs);
  const terms = outputs.map((output) => given[output]);
  let results: PortValue[] = [];
  writer.body = body;
  try {
    const statements = body.collect(() => {
      writer.writeAll(terms, scope);
      results = terms.map((term, i) => portValue(writer, ports[i], writer.term(term, scope)));
      body.add(`return ${textsOf(results).join(', ')}`);
    });
    const parameters = textsOf(received);
    const wanted = String(instance.definition?.subgraph?.(instance.call));
    const name = addFunction(writer, instance, wanted, parameters, [...body.coordinates, ...statements]);
    return { name, parameters, results };
  } finally {
    writer.body = outer;
  }
}

/** Writes a use of a group as a call, and gives its results. */
export function callGroup(writer: Writer, instance: Instance, scope: Scope, outputs: readonly string[]): Code[] {
  const ports = portsOf(groupOf(instance.call, writer.model), 'inputs');
  const args = ports.map((port) => portValue(writer, port, argument(writer, instance, port)));
  const { name, parameters, results } = defineGroup(writer, instance, scope, args, outputs);
  const given = textsOf(args).map((text, i) => (parameters.length > MOST_UNNAMED ? `${parameters[i]}=${text}` : text));
  const call = `${name}(${given.join(', ')})`;
  if (textsOf(results).length === 1)
    return [writer.finish(instance, acrossCall(writer, results[0], call, String).code)];

  // The first result has the node's own name, as it has on the command line.
  const named = results.map((result, i) => {
    const own = i === 0 && isNamed(instance.call) ? writer.names.get(instance) : undefined;
    const text = own ?? writer.newName(instance, result.port.name);
    return acrossCall(writer, result, text, () => writer.body.names.invent(`${text}_as_double`));
  });
  writer.body.add(`${textsOf(named).join(', ')} = ${call}`);
  return named.map(({ code }) => code);
}
