// Runs the published benchmarks, and prints the table of docs/benchmarks.md: npm run benchmarks [NAME…]
import { buildModel } from '../../engine/base/model/build.ts';
import { toDigits } from '../../engine/base/util/numbers.ts';
import { NO_INPUT } from '../../engine/compute/runtime/points.ts';
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { stateOf } from '../../engine/graph/simulation/step.ts';
import { BENCHMARKS, type Benchmark, type Quantity, type Series } from './benchmarks.ts';

const TOLERANCE = 0.02;

function play({ nodes, watched }: Benchmark): Series {
  const simulation = new Simulation(buildModel(nodes));
  const { runtime } = simulation;
  const series = new Map(watched.map((name) => [name, [] as number[]]));
  for (let number = 0; simulation.last === undefined; number++) {
    const session = simulation.sessionIn(stateOf(runtime.run(simulation.stepAt(number))));
    for (const [name, values] of series) values.push(runtime.run(session.evaluate(name, NO_INPUT)).values[0]);
  }
  if (simulation.failure) throw new Error(simulation.failure.message);
  for (const { node, message } of simulation.warnings) console.error(`${node}: ${message}`);
  return (name) => series.get(name) ?? [];
}

function judge({ published }: Quantity, value: number): { expected: string; miss: string; agrees: boolean } {
  if (Number.isNaN(value)) return { expected: String(published), miss: 'not steady', agrees: false };
  if (Array.isArray(published)) {
    const agrees = value >= published[0] && value <= published[1];
    return { expected: published.join(' to '), miss: agrees ? 'within' : 'outside', agrees };
  }
  const miss = value / published - 1;
  const percent = `${miss < 0 ? '−' : '+'}${Math.abs(100 * miss).toFixed(1)}%`;
  return { expected: String(toDigits(published, 5)), miss: percent, agrees: Math.abs(miss) <= TOLERANCE };
}

const names = process.argv.slice(2);
if (!names.every((name) => BENCHMARKS.some((benchmark) => benchmark.name === name))) {
  console.error(`usage: npm run benchmarks [${BENCHMARKS.map(({ name }) => name).join('] [')}]`);
  process.exit(2);
}

console.log('| benchmark | elements | steps | quantity | Lithograph | published | difference |');
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const benchmark of BENCHMARKS.filter(({ name }) => names.length === 0 || names.includes(name))) {
  const series = play(benchmark);
  const { inputs, settings } = benchmark.nodes.mesh;
  const elements = `${String(inputs?.resolution).slice(1, -1).replace(', ', ' × ')} ${settings?.element ?? 'Q1/dQ0'}`;
  const about = [benchmark.title, elements, series(benchmark.watched[0]).length - 1];
  for (const [i, quantity] of benchmark.quantities.entries()) {
    const value = quantity.of(series);
    const { expected, miss, agrees } = judge(quantity, value);
    const cells = [...about.map((cell) => (i === 0 ? cell : '')), quantity.name, toDigits(value, 4), expected];
    console.log(`| ${cells.join(' | ')} | ${miss}${agrees ? '' : ': FAILS'} |`);
    if (!agrees) process.exitCode = 1;
  }
}
