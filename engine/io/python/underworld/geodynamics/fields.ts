// What a model is about, which is in the graph and has a figure whether or not the script asked for it.
import { dependenciesFirst } from '../../../../base/util/order.ts';
import type { SceneContext } from '../../core/context.ts';
import { isSym, type Sym, type Traits } from '../../core/terms.ts';
import { layerSym } from '../figure.ts';
import { Variable } from '../variable.ts';
import { hasMaterialsNode } from './add-material.ts';
import { density } from './density.ts';
import { Model } from './model.ts';
import type { State } from './state.ts';
import { viscosity } from './viscosity.ts';

interface Field {
  term: Sym;
  name?: string;
}

const layersIn = (figures: readonly Sym[]): Sym[] =>
  dependenciesFirst(figures, ({ inputs }) => [inputs.over].filter(isSym));

function fieldsOf(state: State): [property: string, term: Sym][] {
  const temperature = state.model.get('temperature');
  const fields = {
    material: state.materials.length > 1 ? state.field('materialField') : undefined,
    temperature: temperature instanceof Variable && temperature.isSet ? temperature.sym() : undefined,
    viscosity: viscosity(state),
    density: density(state),
  };
  return Object.entries(fields).filter((entry): entry is [string, Sym] => isSym(entry[1]));
}

function withFigures(state: State, figures: readonly Sym[]): Field[] {
  const { ctx } = state;
  return fieldsOf(state).flatMap(([property, term]) => {
    const shows = ({ inputs }: Sym): boolean => inputs.value === term;
    const [type, place] =
      property === 'temperature' ? (['surface', state.mesh] as const) : (['points', state.swarm] as const);
    const rest: Traits = { hint: `${property}_figure`, settings: property === 'viscosity' ? { log: true } : {} };
    const figure = figures.find((drawn) => layersIn([drawn]).some(shows)) ?? layerSym(ctx, type, place, term, rest);
    if (property === 'material' && !hasMaterialsNode(state)) {
      const names = state.materials.toReversed().map(({ index, label }) => `${index}: ${label}`);
      for (const layer of layersIn([...figures, figure]).filter(shows)) layer.settings = { ...layer.settings, names };
    }
    return [{ term, name: `${property}Field` }, { term: figure }];
  });
}

/**
 * The fields of the script's last model, as far as it sets them up, each with the first of `figures` that shows it
 * or else a new one. Those that show the material are given its legend.
 */
export function modelFields(ctx: SceneContext, figures: readonly Sym[]): Field[] {
  const state = ctx.scene.objects.findLast((made) => made instanceof Model)?.state;
  if (!state) return [];
  const fields = state.build.attempt('model', () => withFigures(state, figures));
  return Array.isArray(fields) ? fields : [{ term: fields }];
}
