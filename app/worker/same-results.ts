import type { Model, ModelNode } from '../../engine/web/model.ts';

const sameNode = (a: ModelNode, b: ModelNode): boolean =>
  a.name === b.name &&
  a.type === b.type &&
  a.inputs === b.inputs &&
  a.settings === b.settings &&
  a.rows === b.rows &&
  a.bypass === b.bypass &&
  a.note === b.note;

const sameNodes = (a: readonly ModelNode[], b: readonly ModelNode[]): boolean =>
  a === b || (a.length === b.length && a.every((node, i) => sameNode(node, b[i])));

/** Whether two versions of a model differ at most in where their nodes stand. */
export const sameResults = (a: Model, b: Model): boolean =>
  sameNodes(a.nodes, b.nodes) &&
  a.title === b.title &&
  a.description === b.description &&
  a.scaling === b.scaling &&
  a.data === b.data &&
  a.groups.length === b.groups.length &&
  a.groups.every((group, i) => group.name === b.groups[i].name && sameNodes(group.nodes, b.groups[i].nodes));
