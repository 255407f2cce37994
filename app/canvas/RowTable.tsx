import './row-table.css';
import type { CSSProperties, ReactNode } from 'react';
import type { NodeSocket } from '../../engine/web/graph.ts';
import { RowSettings } from '../ui/fields/NodeFields.tsx';
import { Input, InputField, severityAt, type InputsProps } from './InputLine.tsx';
import { Row } from './Row.tsx';

/** Rows as a table, as materials are: a column for each socket of a row, and in each cell a number or a wire. */
export function RowTable({ node, layout, problems, isSelected }: InputsProps): ReactNode {
  const { rows = [] } = node;
  const [heading, ...cells] = layout.columns ?? [];
  const style = { '--columns': `minmax(${heading}px, 1fr) ${cells.join('px ')}px` } as CSSProperties;
  const socketsIn = (row: string): NodeSocket[] => layout.inputs.filter((socket) => socket.row === row);
  return (
    <div className="row-table" style={style}>
      <div className="card-line" aria-hidden>
        <span />
        {socketsIn(rows[0]).map(({ name, label }) => (
          <span key={name} className="card-label setting">
            {label}
          </span>
        ))}
      </div>
      {rows.map((row, place) => (
        <Row key={row} node={node.name} row={row} place={place} isTabStop={isSelected}>
          <div className="card-line">
            <div className="row-name nodrag">
              <RowSettings node={node} row={row} />
            </div>
            {socketsIn(row).map((socket) => (
              <div key={socket.name} className={`card-cell ${severityAt(problems, socket)}`}>
                <Input {...{ node, socket, isSelected }} />
                <InputField {...{ node, socket }} />
              </div>
            ))}
          </div>
        </Row>
      ))}
    </div>
  );
}
