import { uniformValues } from '../plain.ts';
import type { Bindings, Kernel, Program } from '../program.ts';
import { BlockRunner } from './block-runner.ts';
import { Machine, type Compiled } from './compile.ts';
import { aligned, RESIDENT_BYTES } from './heap.ts';
import { SOME_TRUE } from './scans.ts';
import { bindStages } from './work.ts';

/** Which tables to copy into WebAssembly memory. The rest are read where they are, a little more slowly. */
function chooseResidents(tables: readonly Float64Array[]): boolean[] {
  let room = RESIDENT_BYTES;
  return tables.map(({ byteLength }) => aligned(byteLength) <= room && (room -= aligned(byteLength)) >= 0);
}

/** Writes what stays the same from block to block. */
function occupy({ machine, layout }: Compiled, uniforms: Float64Array, tables: readonly Float64Array[]): void {
  const { heap } = machine;
  const fill = (address: number, count: number, value: number): unknown =>
    heap.doubles.fill(value, address / 8, address / 8 + count);
  for (const [index, address] of layout.uniforms) {
    fill(address, 2, uniforms[index]);
    const buffer = layout.buffers.get(index);
    if (buffer !== undefined) fill(buffer, layout.blockLength, uniforms[index]);
  }
  heap.residentAddresses(tables).forEach((address, i) => fill(layout.tables[i], 2, address / 8));
}

function writeRows(outputs: readonly Float64Array[], values: Float64Array, from: number, count: number): void {
  const size = outputs.length;
  if (size === 1) return values.set(count === outputs[0].length ? outputs[0] : outputs[0].subarray(0, count), from);
  for (let part = 0; part < size; part++) {
    const output = outputs[part];
    for (let i = 0, place = from * size + part; i < count; i++, place += size) values[place] = output[i];
  }
}

function writeCodes(found: Float64Array, codes: Uint32Array, from: number, count: number): number {
  let failures = 0;
  for (let i = 0; i < count; i++) {
    if (found[i] === 0) continue;
    codes[from + i] = found[i];
    failures++;
  }
  return failures;
}

const NOT_COPIED = new Float64Array(0);

function kernelOn(machine: Machine, program: Program, bindings: Bindings): Kernel | undefined {
  const isResident = chooseResidents(bindings.tables);
  const compiled = machine.compiled(program, bindings.dimension, isResident);
  if (!compiled) return undefined;

  const { heap, scans } = machine;
  const { buffers, blockLength } = compiled.layout;
  const uniforms = uniformValues(program, bindings, [...compiled.layout.uniforms.keys()]);
  const tables = bindings.tables.map((table, i) => (isResident[i] ? table : NOT_COPIED));
  const runner = new BlockRunner(compiled, bindStages(compiled, bindings, uniforms));
  const bufferOf = (index: number): Float64Array =>
    new Float64Array(heap.memory.buffer, buffers.get(index), blockLength);
  const outputs = program.outputs.map(bufferOf);
  const found = program.code === undefined ? undefined : bufferOf(program.code);
  const self = Symbol();

  return (from, to, values, codes) => {
    if (heap.acquire(self)) occupy(compiled, uniforms, tables);
    let failures = 0;
    for (let start = from; start < to; start += blockLength) {
      const count = Math.min(blockLength, to - start);
      runner.run(start, count);
      writeRows(outputs, values, start, count);
      if (found && scans.truthsIn(found.byteOffset / 8, count) & SOME_TRUE)
        failures += writeCodes(found, codes, start, count);
    }
    return failures;
  };
}

/** The fast back end: WebAssembly SIMD, a block of points at a time. It owns its memory and its compiled code. */
export class SimdBackEnd {
  #machine: 'not started' | 'unavailable' | Machine = 'not started';

  /** Nothing, where it cannot run. */
  kernel(program: Program, bindings: Bindings): Kernel | undefined {
    try {
      if (this.#machine === 'not started') this.#machine = new Machine();
    } catch {
      // There is no WebAssembly SIMD, a policy forbids it, or there is no room for the memory.
      this.#machine = 'unavailable';
    }
    return this.#machine instanceof Machine ? kernelOn(this.#machine, program, bindings) : undefined;
  }
}
