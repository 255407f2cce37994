import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { rowKeys } from '../../base/model/types.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { contextOf } from '../lowering/lowering.ts';
import { CATALOGUE } from '../nodes/catalogue.ts';
import { nodeTex } from './tex.ts';

function texOf(sketch, name = 'f') {
  const model = buildModel({ [name]: sketch });
  return nodeTex(model.nodes[0], contextOf(model));
}
const render = (tex) => katex.renderToString(tex, { strict: 'ignore', trust: true });

test.each([
  ['(a + b)/c**2', String.raw`\frac{{a} + {b}}{{{c}}^{2}}`],
  ['eta_0*(1 - T1)', String.raw`{\eta}_{0}\,\left(1 - {T}_{1}\right)`],
  ['a - (b - 2e21)', String.raw`{a} - \left({b} - 2 \times 10^{21}\right)`],
  ['-a*2', String.raw`-{a} \cdot 2`],
  ['(a/b)**2', String.raw`{\left(\frac{{a}}{{b}}\right)}^{2}`],
  ['"1e-15/s"', String.raw`10^{-15}\,\text{s}^{-1}`],
  ['"2/(Pa s)"', String.raw`2\,\text{/(Pa s)}`],
  ['a**(-1/(n + 1))', String.raw`{{a}}^{-1/\left({n} + 1\right)}`],
  ['rate*t', String.raw`{\text{rate}} \cdot {t}`],
  ['1 if a < 5 km else 0', String.raw`\begin{cases}1 & {a} < 5\,\text{km}\\0 & \text{otherwise}\end{cases}`],
])('%s is typeset', (text, tex) => {
  expect(texOf(formula(text))).toBe(`{f} = ${tex}`);
});

test("a node's symbols are the names of the nodes that feed it", () => {
  expect(texOf({ type: 'sqrt', inputs: { value: wire('strain_rate') } })).toBe(
    String.raw`{f} = \sqrt{{\text{strain\_rate}}}`,
  );
});

test('KaTeX takes the formula and the equation of every type of node', () => {
  for (const { type, equation = '', initialRows } of CATALOGUE.filter((one) => one.type !== 'formula')) {
    const tex = texOf({ type, rows: rowKeys(initialRows ?? 0) }) ?? '';
    expect(() => render(tex) + render(equation), type).not.toThrow();
  }
});

test('what a user types stays text', () => {
  const pieces = fc.constantFrom(
    '\\href{a}{b}',
    '}',
    '{',
    '$',
    '%',
    '\\',
    '^',
    '_',
    '&',
    '#',
    '~',
    '\n',
    '\u0301',
    '1',
    ' km',
  );
  const hostile = fc.array(pieces, { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(hostile, (text) => {
      const tex = texOf({ type: 'add', inputs: { a: wire(text, text), b: text } }, text);
      expect(render(tex)).not.toContain('<a ');
    }),
    { seed: 4 },
  );
});
