import { memoize } from '../../base/util/memoize.ts';
import { compileModule } from '../compile/simd/module.ts';
import { inSlices, type Task } from '../runtime/resource.ts';
import { Builder, Pointer, TYPE_CODES, type Item } from './builder.ts';
import type { Type, Value } from './values.ts';
import { Workspace, type NumberArray } from './workspace.ts';

/** A number, an array that is only read, or an array of doubles that is written from zeros or added to. */
type Parameter = 'int' | 'double' | Item | 'result' | 'sum';

export type Parameters = Readonly<Record<string, Parameter>>;

/** What a kernel's code sees. It works on the items `from` up to `to`. */
export type Arguments<P extends Parameters> = {
  [Name in keyof P]: P[Name] extends 'int' | 'double' ? Value : Pointer;
} & Record<'from' | 'to', Value>;

export type Given<P extends Parameters> = {
  [Name in keyof P]: P[Name] extends 'int' | 'double' ? number : NumberArray;
};

export interface Kernel<P extends Parameters> {
  parameters: P;
  module: WebAssembly.Module;
}

const isNumber = (parameter: Parameter): parameter is 'int' | 'double' => parameter === 'int' || parameter === 'double';
const isWritten = (parameter: Parameter): parameter is 'result' | 'sum' =>
  parameter === 'result' || parameter === 'sum';

/** A family of kernels. Each variant, which must be plain data, is written and compiled when it is first wanted. */
export function defineKernel<const P extends Parameters, Variant>(
  parameters: P,
  write: (k: Builder, args: Arguments<P>, variant: Variant) => void,
): (variant: Variant) => Kernel<P> {
  const compile = memoize((variant): Kernel<P> => {
    const all = Object.entries<Parameter>({ from: 'int', to: 'int', ...parameters });
    const types = all.map(([, parameter]): Type => (parameter === 'double' ? 'f64' : 'i32'));
    const k = new Builder(types);
    const args = all.map(([name, parameter], i) => {
      const local = k.parameters[i];
      return [name, isNumber(parameter) ? local : new Pointer(k, isWritten(parameter) ? 'f64' : parameter, local)];
    });
    write(k, Object.fromEntries(args) as Arguments<P>, JSON.parse(variant) as Variant);
    return {
      parameters,
      module: compileModule(
        [k.bytes],
        types.map((type) => TYPE_CODES[type]),
      ),
    };
  });
  return (variant) => compile(JSON.stringify(variant));
}

/** A kernel in a workspace, with its numbers and its arrays' addresses filled in. */
export function bindKernel<P extends Parameters>(
  { parameters, module }: Kernel<P>,
  space: Workspace,
  given: Record<keyof P, number>,
): (from: number, to: number) => number {
  const call = space.instanceOf(module);
  const rest = Object.keys(parameters).map((name) => given[name]);
  return (from, to) => call(from, to, ...rest);
}

/** Runs a kernel over some items, on copies of its arrays. It gives what the kernel returned, which stops it if not 0. */
export function* runKernel<P extends Parameters>(kernel: Kernel<P>, count: number, given: Given<P>): Task<number> {
  const names = Object.keys(kernel.parameters);
  const arrays = names.flatMap((name) =>
    typeof given[name] === 'number' ? [] : [[name, given[name] as NumberArray] as const],
  );
  const space = Workspace.take(arrays.map(([, { byteLength }]) => byteLength));
  const placed = { ...given } as Record<string, number>;
  for (const [name, array] of arrays)
    placed[name] = kernel.parameters[name] === 'result' ? space.zeros(array.byteLength) : space.copy(array);
  const call = bindKernel(kernel, space, placed as Record<keyof P, number>);
  let status = 0;
  yield* inSlices(count, (from, to) => void (status ||= call(from, to)));
  for (const [name, array] of arrays) if (isWritten(kernel.parameters[name])) space.read(placed[name], array);
  space.release();
  return status;
}
