import { wire } from '../../../base/model/build.ts';
import {
  hasScaling,
  isWire,
  type Call,
  type Input,
  type Literal,
  type Model,
  type ModelNode,
  type Wire,
} from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import { scaleOf } from '../../../base/syntax/scaling.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { socketsOf } from '../../lowering/sockets.ts';
import { isVariable } from '../../nodes/catalogue.ts';
import { addNode } from '../add.ts';
import { copyOf, graphOf, linksInto, nodeIn, type Graph, type InputSocket } from '../graph.ts';
import type { Field, Fields } from './fields.ts';

/** Far from any frame, which would otherwise take a new node for its own. */
const ASIDE = { x: -1e6, y: -1e6 };

/** A copy of a model, while a flow is added to it. `fields` goes on describing the model as it was. */
export class FlowBuilder {
  readonly graph: Graph;
  readonly fields: Fields;
  readonly mesh: Wire;
  /** Inputs for a node on that mesh. The first needs no wire, and fewer wires read better. */
  readonly onMesh: Record<string, Wire>;
  readonly hasUnits: boolean;
  /** It is in SI, and yet names no units. */
  readonly isBareSi: boolean;

  constructor(model: Model, fields: Fields, mostViscous = 0) {
    const { units, grid } = fields.mesh;
    this.hasUnits = units !== undefined || hasScaling(model);
    this.isBareSi = !this.hasUnits && mostViscous > 1e12 && grid.max[0] - grid.min[0] > 100;
    this.graph = graphOf({ ...model, nodes: copyOf(model.nodes) });
    this.fields = fields;
    this.mesh = wire(fields.meshName);
    this.onMesh = fields.meshName === fields.mesh.family ? {} : { mesh: this.mesh };
  }

  add(name: string, type: string, inputs: Record<string, Input> = {}, settings: Call['settings'] = {}): Wire {
    const rows = [...new Set(Object.keys(inputs).flatMap((socket) => socket.split('.').slice(1)))];
    return wire(addNode(this.graph, { type, inputs, settings, ...(rows.length > 0 && { rows }) }, ASIDE, name).name);
  }

  node({ from }: Wire): ModelNode {
    return nodeIn(this.graph, from);
  }

  /** The nodes that some inputs come from, directly or not. */
  upstream(...inputs: (Input | undefined)[]): ModelNode[] {
    return upstreamOf(
      this.graph.nodes,
      inputs.filter(isWire).map((each) => this.node(each)),
    );
  }

  readsVariable(input: Input | undefined): boolean {
    return this.upstream(input).some((node) => isVariable(node) || node.settings.stored === true);
  }

  /** The sockets of some nodes that have one of some names. */
  sockets(
    nodes: readonly ModelNode[],
    names: RegExp,
  ): (InputSocket & { input?: Input; inputs: ModelNode['inputs'] })[] {
    return nodes.flatMap((node) =>
      socketsOf(node, this.graph.model)
        .inputs.filter(({ name }) => names.test(name))
        .map(({ name }) => ({ node: node.name, socket: name, input: node.inputs[name], inputs: node.inputs })),
    );
  }

  /** What takes a field, but for some nodes. */
  usesOf(field: Field, spared: readonly ModelNode[]): InputSocket[] {
    const others = this.graph.nodes.filter((node) => !spared.includes(node));
    return linksInto(others).filter((link) => this.fields.at(link.wire) === field);
  }

  /** Makes what took a field take something that is made from it. */
  replace(field: Field, by: Wire, spared: readonly ModelNode[] = []): Wire {
    for (const { node, socket } of this.usesOf(field, [...spared, ...this.upstream(by)]))
      nodeIn(this.graph, node).inputs[socket] = { ...by };
    return by;
  }

  /** A usual value, as this model would write it. */
  usual(quantity: string, si: number, pure: number): Literal {
    return this.hasUnits ? quantity : this.isBareSi ? si : pure;
  }

  /** What one of a unit is in the model's own numbers. */
  scaled(unit: string): number {
    const { factor, dimension } = parseUnit(unit);
    return factor / scaleOf(dimension, this.graph.model.scaling);
  }

  /** A coordinate as the user would type it. */
  length(value: number): Literal {
    const { units } = this.fields.mesh;
    const number = Number((units ? value / this.scaled('km') : value).toPrecision(12));
    return units ? `${number} km` : number;
  }
}
