// The order of a script: the set-up, the solves, the loop, and then what is measured and drawn.
import { addLoop } from './loop.ts';
import type { Pass } from './passes.ts';
import { Schedule, type Block } from './schedule.ts';

type Program = Record<'parameters' | 'model' | 'run' | 'results' | 'figures', Block[]> & Pick<Schedule, 'cautions'>;

/** The nodes' statements, by the section that they belong in. */
export function programOf({ writer, parameters, figures }: Pass): Program {
  const schedule = new Schedule(writer);
  const nodes = [...writer.blocks.keys()];
  const rest = nodes.filter((node) => !parameters.has(node));
  // A figure of a mesh's earlier shape has to stay among the model's statements.
  const firstFigure = rest.findLastIndex((node) => !figures.has(node)) + 1;
  const model = rest.slice(0, firstFigure);
  const acts = [...writer.acts.values()].filter(({ lowered }) => writer.blocks.has(lowered.instance.owner));
  const { loop } = writer;
  function run(): void {
    const once = acts.filter((act) => act.lowered.value?.kind === 'system' && !loop?.acts.includes(act));
    for (const act of once) schedule.solve(act);
    if (loop) addLoop(writer, schedule, loop);
  }
  return {
    parameters: schedule.collect(() => schedule.setUp(nodes.filter((node) => parameters.has(node)))),
    model: schedule.collect(() => schedule.setUp(model)),
    run: schedule.collect(run),
    results: schedule.collect(() => schedule.finish(model, rest.slice(firstFigure))),
    figures: schedule.collect(() => rest.slice(firstFigure).forEach((node) => schedule.need(node))),
    cautions: schedule.cautions,
  };
}
