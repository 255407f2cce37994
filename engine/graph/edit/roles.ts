// The parts of a geodynamic model, as its author thinks of them.
import { isWire, wiresInto, type Model, type ModelNode } from '../../base/model/types.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, isVariable } from '../nodes/catalogue.ts';

const STEPS = ['system', 'action', 'run'];

/**
 * The nodes that each part ends in, by its label, with the parts that others build on first. A field is known by the
 * socket that takes it, or else by its name. A graph with neither materials nor a system has no such parts.
 */
export function rolesOf(nodes: readonly ModelNode[], model: Model): Record<string, ModelNode[]> {
  const kinds = new Map(nodes.map((node) => [node, socketsOf(node, model).outputs[0]?.kind ?? '']));
  const ofKind = (...wanted: string[]): ModelNode[] => nodes.filter((node) => wanted.includes(kinds.get(node) ?? ''));
  const steps = ofKind(...STEPS);
  if (steps.length === 0 && !nodes.some((node) => capabilitiesOf(node).hasMaterials)) return {};

  const fields = ofKind('function');
  function field(socket: string, name: RegExp): ModelNode[] {
    const taken = new Set(steps.map(({ inputs }) => inputs[socket]).flatMap((each) => (isWire(each) ? each.from : [])));
    return fields.filter((node) =>
      taken.size > 0 ? taken.has(node.name) : !capabilitiesOf(node).literal && name.test(node.name),
    );
  }
  const temperature = field('temperature', /^temp|^T$/i).filter(isVariable);
  const unknowns = new Set(steps.flatMap(wiresInto).map(({ from }) => from));
  const isBlank = (node: ModelNode): boolean =>
    capabilitiesOf(node).stores === 'node' && !isWire(node.inputs.value) && !temperature.includes(node);
  const isIndex = (node: ModelNode): boolean =>
    capabilitiesOf(node).stores === 'particle' && node.settings.type === 'int';
  return {
    Variables: fields.filter((node) => isBlank(node) && unknowns.has(node.name)),
    Materials: fields.filter((node) => capabilitiesOf(node).hasMaterials || isIndex(node)),
    Temperature: temperature,
    Density: field('force', /dens|^rho/i),
    Rheology: field('viscosity', /visc|^eta/i),
    Conditions: ofKind('condition', 'indexSet'),
    [ofKind('run').length > 0 ? 'Run' : 'Solve']: [
      ...steps,
      ...fields.filter((node) => capabilitiesOf(node).givesTime),
    ],
  };
}
