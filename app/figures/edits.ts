import { addNodeAfter, capabilitiesOf, definitionOf, graphOf, nodeAt, socketsOf } from '../../engine/web/graph.ts';
import type { FigureSubject } from '../../engine/web/inspect.ts';
import {
  inRow,
  isWire,
  rowKeys,
  toDigits,
  upstreamOf,
  wiresInto,
  type Dimension,
  type Json,
  type Literal,
  type Model,
  type ModelNode,
} from '../../engine/web/model.ts';
import { currentModel, edit } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { revealNode, useView } from '../store/view.ts';
import { notifyError } from '../ui/Notices.tsx';
import { displayUnit } from '../units/display.ts';

const isFigure = (node: ModelNode, model: Model): boolean =>
  (capabilitiesOf(node).subgraph !== undefined || definitionOf(node.type)?.family === 'Figure') &&
  socketsOf(node, model).outputs[0]?.kind === 'figure';

/** The figure nodes that nothing is drawn over. Bypassing one hides its layer. */
export function shownFigures(model: Model): string[] {
  const figures = model.nodes.filter((node) => isFigure(node, model));
  const covered = new Set(figures.flatMap(wiresInto).map(({ from }) => from));
  return figures
    .filter(({ name, bypass, inputs }) => !covered.has(name) && (!bypass || isWire(inputs.over)))
    .map(({ name }) => name);
}

export const previewName = (node: string): string => `Preview of ${node}`;

/** A figure's nodes, the lowest layer first. */
function layersOf(model: Model, name: string): ModelNode[] {
  const figures = model.nodes.filter((node) => definitionOf(node.type)?.family === 'Figure');
  return upstreamOf(
    figures,
    figures.filter((node) => node.name === name),
  );
}

export function changeSettings(name: string, settings: Record<string, Json>): void {
  edit((draft) => Object.assign(nodeAt(draft, name).settings, settings));
}

/** Changes the settings of one of a figure's nodes, or those of a preview that has no node. */
export function changeFigure(subject: FigureSubject, node: string, settings: Record<string, Json>): void {
  const model = currentModel();
  if (!subject.preview || isFigure(nodeAt(model, subject.node), model)) return changeSettings(node, settings);
  useView.setState(({ preview }) => ({
    preview: preview && { ...preview, settings: { ...preview.settings, ...settings } },
  }));
}

/** Any layer can ask to share the camera, so all must agree to stop. */
export function setSharesCamera(name: string, shareCamera: boolean): void {
  edit((draft) => {
    for (const node of layersOf(draft, name)) {
      if (shareCamera && node.name === name) node.settings.shareCamera = true;
      else delete node.settings.shareCamera;
    }
  });
}

/** Coordinates as the user would type them, in the units on the axes. */
export function lengthsLiteral(lengths: readonly number[], units: Dimension | undefined): string {
  const { fromScaled, label } = displayUnit(units);
  const numbers = lengths.map((length) => toDigits(fromScaled(length), 13)).join(', ');
  return `${lengths.length > 1 ? `(${numbers})` : numbers} ${label}`.trim();
}

export function setEnd(profile: string, socket: 'from' | 'to', point: Literal): void {
  edit((draft) => (nodeAt(draft, profile).inputs[socket] = point));
}

const scalarLayers = (model: Model, name: string): ModelNode[] =>
  layersOf(model, name).filter((node) => capabilitiesOf(node).drawsScalar && 'value' in node.inputs);

export const canProfile = (name: string): boolean => scalarLayers(currentModel(), name).length > 0;

/** Adds a Profile of a figure's scalars. */
export function addProfile(figure: string, from: Literal, to: Literal): void {
  let name = '';
  edit((draft) => {
    const layers = scalarLayers(draft, figure);
    const values = [...new Map(layers.map(({ inputs }) => [JSON.stringify(inputs.value), inputs.value])).values()];
    const rows = rowKeys(values.length);
    const mesh = layers.find(({ inputs }) => inputs.mesh !== undefined)?.inputs.mesh;
    const inputs = {
      ...Object.fromEntries(rows.map((row, i) => [inRow('value', row), values[i]])),
      ...(mesh && { mesh }),
      from,
      to,
    };
    name = addNodeAfter(
      graphOf(draft),
      { type: 'profile', rows, inputs, settings: layers[0].settings.log ? { log: true } : {} },
      figure,
    ).name;
  });
  revealNode(name);
}

/** Makes the preview a node of the model. */
export function keepPreview(subject: FigureSubject): void {
  engine
    .ask('previewCall', subject)
    .then((call) => {
      let name = subject.node;
      if (call)
        edit((draft) => (name = addNodeAfter(graphOf(draft), call, subject.node, `${subject.node}_figure`).name));
      useView.setState({ preview: undefined });
      revealNode(name);
    })
    .catch(notifyError);
}
