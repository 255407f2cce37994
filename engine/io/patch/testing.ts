// Shorthand for the tests of patches.
import type { Model, ModelNode, Source } from '../../base/model/types.ts';
import { withValue } from '../../service/api/address.ts';
import { importScript } from '../open/script.ts';
import { patchScript, type Patch } from './patch.ts';

export const IMPORTS =
  'import math\nimport numpy as np\nimport underworld as uw\nfrom underworld import function as fn\n';

export const open = async (contents: string | Uint8Array, name = 'model.py'): Promise<Model> =>
  (await importScript(name, contents, () => undefined)).model;

export type Edit = (model: Model) => Model;

export const setting =
  (address: string, value: string): Edit =>
  (model) =>
    withValue(model, address, value);

export const changing =
  (name: string, change: (node: ModelNode) => Partial<ModelNode>): Edit =>
  (model) => ({
    ...model,
    nodes: model.nodes.map((node) => (node.name === name ? { ...node, ...change(node) } : node)),
  });

/** Patches some code that follows `IMPORTS`. */
export async function patched(code: string, ...edits: Edit[]): Promise<Patch & { code: string }> {
  const model = edits.reduce((before, edit) => edit(before), await open(IMPORTS + code));
  const patch = await patchScript(model, () => undefined);
  return { ...patch, code: (patch.patched.model.source as Source).text.slice(IMPORTS.length) };
}
