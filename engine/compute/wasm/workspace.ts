import { ModelError } from '../../base/model/problem.ts';
import { aligned } from '../compile/simd/heap.ts';
import { SCRATCH_BYTES } from './builder.ts';

export type NumberArray = Float64Array | Int32Array | Uint32Array | Uint8Array;

type Exported = (...args: number[]) => number;

const PAGE_BYTES = 2 ** 16;
/** Touching fresh memory costs more than most kernels, so a few workspaces of up to this size are used again. */
const LARGEST_SPARE = 96 * 2 ** 20;
const MOST_SPARES = 3;

const spares: Workspace[] = [];

const bytesOf = ({ buffer, byteOffset, byteLength }: NumberArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A WebAssembly memory that one task has to itself. A task that is abandoned never releases it, and it is collected. */
export class Workspace {
  readonly #memory: WebAssembly.Memory;
  readonly #bytes: Uint8Array;
  readonly #instances = new WeakMap<WebAssembly.Module, Exported>();
  #end = SCRATCH_BYTES;
  /** From here on it has never been written. */
  #untouched = SCRATCH_BYTES;

  private constructor(bytes: number) {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    try {
      this.#memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    } catch {
      throw new ModelError('there is not enough memory for this; lower its resolution', { code: 'too-large' });
    }
    this.#bytes = new Uint8Array(this.#memory.buffer);
  }

  /** One with room for arrays of these sizes, in bytes. */
  static take(sizes: readonly number[]): Workspace {
    const bytes = sizes.reduce((sum, size) => sum + aligned(size), SCRATCH_BYTES);
    const index = spares.findIndex((spare) => spare.#bytes.length >= bytes);
    // Pages cost nothing until they are touched, so one that may be used again has room for larger work.
    return index < 0 ? new Workspace(Math.max(bytes, Math.min(4 * bytes, LARGEST_SPARE))) : spares.splice(index, 1)[0];
  }

  release(): void {
    this.#end = SCRATCH_BYTES;
    if (this.#bytes.length > LARGEST_SPARE) return;
    spares.push(this);
    spares.sort((a, b) => a.#bytes.length - b.#bytes.length);
    if (spares.length > MOST_SPARES) spares.shift();
  }

  /** The address of some room, which may hold anything. */
  allocate(bytes: number): number {
    const address = this.#end;
    this.#end += aligned(bytes);
    this.#untouched = Math.max(this.#untouched, this.#end);
    return address;
  }

  zeros(bytes: number): number {
    this.#bytes.fill(0, this.#end, Math.min(this.#end + bytes, this.#untouched));
    return this.allocate(bytes);
  }

  copy(array: NumberArray): number {
    const address = this.allocate(array.byteLength);
    this.write(address, array);
    return address;
  }

  write(address: number, array: NumberArray): void {
    this.#bytes.set(bytesOf(array), address);
  }

  read(address: number, into: NumberArray): void {
    bytesOf(into).set(this.#bytes.subarray(address, address + into.byteLength));
  }

  instanceOf(module: WebAssembly.Module): Exported {
    if (!this.#instances.has(module))
      this.#instances.set(
        module,
        new WebAssembly.Instance(module, { heap: { memory: this.#memory } }).exports[0] as Exported,
      );
    return this.#instances.get(module) as Exported;
  }
}
