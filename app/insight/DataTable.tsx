import './table.css';
import { useRef, useState, type ReactNode } from 'react';
import { fits, nodesAlong, socketsOf, type Kind } from '../../engine/web/graph.ts';
import type { Rows } from '../../engine/web/inspect.ts';
import { AXES, formatCount, isWire, SYMMETRIC_ORDER, type ModelNode, type Wire } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { useNode } from '../store/graph.ts';
import { useQuery } from '../store/use-query.ts';
import { insideOf, useView } from '../store/view.ts';
import { asSentence, formatValue } from '../ui/format.ts';
import { useBox } from '../ui/use-box.ts';
import { useDisplayUnit } from '../units/display.ts';
import { probeAt } from './probe.ts';

const ROW_HEIGHT = 22;
/** Browsers cap an element's height, so beyond this a pixel of scrolling is worth more than a pixel of rows. */
const TALLEST = 8_000_000;

function componentNames({ size, shape }: Rows): string[] {
  const side = size > 4 ? 3 : 2;
  if (shape === 'symmetric') return SYMMETRIC_ORDER[side].map(([i, j]) => `${AXES[i]}${AXES[j]}`);
  return Array.from({ length: size }, (_, i) =>
    shape === 'tensor' ? `${AXES[Math.floor(i / side)]}${AXES[i % side]}` : size === 1 ? '' : `[${i}]`,
  );
}

function Page({ node, page }: { node: string; page: Rows }): ReactNode {
  const [length, unit] = [useDisplayUnit(page.lengthUnits), useDisplayUnit(page.units)];
  const heading = (name: string, label: string): ReactNode => (
    <th key={name} scope="col">
      {name} {label && <span className="muted">({label})</span>}
    </th>
  );
  const cell = (value: number): string =>
    page.categories?.find((category) => category.value === value)?.label ??
    formatValue([unit.fromScaled(value)], page.type, 10);
  return (
    <table aria-label={`Values of ${node}`} aria-rowcount={page.total + 1}>
      <thead>
        <tr>
          {heading('index', '')}
          {AXES.slice(0, page.dimension).map((axis) => heading(axis, length.label))}
          {componentNames(page).map((component) => heading(`${node} ${component}`, unit.label))}
        </tr>
      </thead>
      <tbody>
        {page.rows.map(({ index, spot, values }, i) => (
          <tr key={i} aria-rowindex={page.start + i + 2} onClick={() => probeAt(node, spot)}>
            <td className="muted">{index}</td>
            {spot.point.map((coordinate, axis) => (
              <td key={axis}>{formatValue([length.fromScaled(coordinate)], 'double', 7)}</td>
            ))}
            {values?.map((value, k) => (
              <td key={k} className={Number.isFinite(value) ? undefined : 'is-bad'}>
                {cell(value)}
              </td>
            )) ?? (
              <td className="is-bad" colSpan={page.size}>
                fails
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface ValuesProps {
  wire?: Wire;
  on?: string;
  places: readonly string[];
  setOn(on: string): void;
}

function Values({ wire, on, places, setOn }: ValuesProps): ReactNode {
  const { from: node, output } = wire ?? {};
  const scroller = useRef<HTMLDivElement>(null);
  const { size } = useBox(scroller);
  const count = Math.max(1, Math.floor((size?.height ?? 0) / ROW_HEIGHT) - 1);
  const [start, setStart] = useState(0);
  const { result, problem, busy, isStale } = useQuery('rows', { node, output, on, start, count });
  const total = result?.total ?? 0;

  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current as HTMLElement;
    setStart(Math.max(0, Math.round((scrollTop / Math.max(1, scrollHeight - clientHeight)) * (total - count))));
  }

  return (
    <div className="data-table" aria-busy={busy}>
      <header>
        <strong>{node ?? 'Coordinates'}</strong>
        {places.length > 0 && (
          <label>
            on{' '}
            <select className="field" value={on ?? result?.on ?? ''} onChange={({ target }) => setOn(target.value)}>
              {places.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {result && <span className="muted">{formatCount(total)} rows</span>}
      </header>
      <div
        ref={scroller}
        className={isStale ? 'data-scroller is-stale' : 'data-scroller'}
        role="region"
        aria-label="Rows"
        tabIndex={0}
        onScroll={onScroll}
      >
        {problem && <p className="is-bad">{asSentence(problem.message)}</p>}
        <div style={{ height: Math.min(TALLEST, (total + 1) * ROW_HEIGHT) }}>
          {result && <Page node={node ?? on ?? ''} page={result} />}
        </div>
      </div>
    </div>
  );
}

/**
 * The values of the function that was selected last, on the mesh, index set or swarm that was selected last. A figure
 * stands for the function that it draws.
 */
export function DataTable(): ReactNode {
  const selected = useView(({ selection }) => selection.at(0));
  const inside = useView(insideOf);
  const model = useDocument((state) => state.model);
  const [chosen, setChosen] = useState<{ by?: string; wire?: Wire; on?: string }>({});
  const kindOf = (node: ModelNode): Kind | undefined => socketsOf(node, model).outputs.at(0)?.kind;
  const places = model.nodes.filter((node) => fits(kindOf(node) ?? 'function', 'place')).map(({ name }) => name);

  const node = useNode(selected);
  if (node && inside + node.name !== chosen.by) {
    const by = inside + node.name;
    const drawn = kindOf(node) === 'function' ? { from: node.name } : node.inputs.value;
    const wire = isWire(drawn) ? { ...drawn, from: inside + drawn.from } : chosen.wire;
    setChosen({ by, wire, on: places.includes(by) ? by : chosen.on });
  }
  const wire = chosen.wire && nodesAlong(model, chosen.wire.from).length > 0 ? chosen.wire : undefined;
  const on = places.find((name) => name === chosen.on);
  if (!wire && !on) return <p className="empty">Select a function to see its values on a mesh or a swarm.</p>;
  return <Values {...{ wire, on, places }} setOn={(name) => setChosen({ ...chosen, on: name })} />;
}
