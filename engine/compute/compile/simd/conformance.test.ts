// Most conformance cases have so few points that the plain back end takes them. Here all go to the fast one.
import { afterAll, expect, vi } from 'vitest';
import { backEnd } from '../back-end.ts';

vi.mock('../back-end.ts', async () => {
  const simd = new (await import('./kernel.ts')).SimdBackEnd();
  return { backEnd: vi.fn<typeof simd.kernel>((program, bindings) => simd.kernel(program, bindings)) };
});

afterAll(() => {
  if (vi.mocked(backEnd).mock.calls.length === 0) expect.fail('no case reached the fast back end');
});

await import('../../../../conformance/conformance.test.ts');
