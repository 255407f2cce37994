// Titles for the figures that a script gave none. Their names stay, since commands address them by those.
import { isWire, wiresInto, type ModelNode } from '../../../base/model/types.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import { wordsIn } from './sliders.ts';

const FIGURE = /\bfig(ure)?[\d ]*/;
/** Words that say what a thing is in Python, and not what it shows. */
const FILLER = /\b(field|fn|function|var|variable|map|value|part)\b/g;

/** `Fig_6` of `plasticStrainField` is titled "Plastic strain", and `figStress` "Stress". */
export function titleFigures(nodes: readonly ModelNode[]): void {
  const figures = new Map(
    nodes.filter(({ type }) => definitionOf(type)?.family === 'Figure').map((node) => [node.name, node]),
  );
  const covered = new Set([...figures.values()].flatMap(wiresInto).map(({ from }) => from));
  function layersOf(figure: ModelNode | undefined): ModelNode[] {
    const over = figure?.inputs.over;
    return figure ? [...layersOf(isWire(over) ? figures.get(over.from) : undefined), figure] : [];
  }
  for (const figure of figures.values()) {
    const layers = layersOf(figure);
    if (covered.has(figure.name) || !FIGURE.test(wordsIn(figure.name))) continue;
    if (layers.some(({ settings }) => settings.title)) continue;
    const drawn = layers.flatMap(({ inputs: { value } }) => (isWire(value) ? value.from : []));
    const [own, ...fields] = [figure.name, ...drawn].map((name) =>
      wordsIn(name).replace(FIGURE, '').replace(FILLER, '').trim().replace(/ +/g, ' '),
    );
    const field = fields.find((words) => /\p{L}/u.test(words));
    // The field says more than its abbreviation, as in `figMat`, or than what it is drawn on.
    const title = field && (field.startsWith(own) || /^(particles?|swarm)$/.test(own)) ? field : own;
    if (title) figure.settings.title = title[0].toUpperCase() + title.slice(1);
  }
}
