import { Plus, X } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { TableSetting } from '../../../engine/web/graph.ts';
import { formatCount, parseLiteral, type Literal } from '../../../engine/web/model.ts';
import { openStep, useDocument, type OpenStep } from '../../store/document.ts';
import { IconButton } from '../Button.tsx';
import { NumberField } from './NumberField.tsx';
import { NameEntry, TextField } from './TextFields.tsx';

/** A table longer than this came from a script or a file, and is not edited cell by cell. */
const MOST_ROWS_SHOWN = 200;

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

/** Any CSS colour as the #rrggbb that a colour input needs. */
function hexOf(colour: string): string {
  const context = /^#[\da-f]{6}$/i.test(colour) ? undefined : document.createElement('canvas').getContext('2d');
  if (!context) return colour;
  context.fillStyle = colour;
  return context.fillStyle.startsWith('#') ? context.fillStyle : '#000000';
}

export function ColourField({ label, value, onChange }: FieldProps<string>): ReactNode {
  const step = useRef<OpenStep>(undefined);
  return (
    <input
      type="color"
      className="colour-field"
      aria-label={label}
      value={hexOf(value)}
      onClick={() => (step.current = undefined)}
      onChange={({ target }) => (step.current ??= openStep()).extend(() => onChange(target.value))}
    />
  );
}

interface ListProps<Item> extends FieldProps<Item[]> {
  /** What one item is called. */
  noun: string;
  fresh: Item;
  render(item: Item, label: string, change: (item: Item) => void): ReactNode;
}

function List<Item>({ label, value, onChange, noun, fresh, render }: ListProps<Item>): ReactNode {
  return (
    <div className={`list-field of-${noun}`} role="group" aria-label={label}>
      <div className="list-items nowheel">
        {value.map((item, i) => (
          <div key={i} className="list-item">
            {render(item, `${label} ${i + 1}`, (changed) => onChange(value.with(i, changed)))}
            <IconButton icon={X} label={`Remove ${noun} ${i + 1}`} onClick={() => onChange(value.toSpliced(i, 1))} />
          </div>
        ))}
      </div>
      <IconButton icon={Plus} label={`Add a ${noun}`} onClick={() => onChange([...value, fresh])} />
    </div>
  );
}

/** With `refusal`, they are names, no two alike. */
export function TextsField({
  refusal,
  ...props
}: FieldProps<string[]> & { refusal?(name: string): string | undefined }): ReactNode {
  const render: ListProps<string>['render'] = (text, label, change) => {
    if (!refusal) return <TextField label={label} value={text} onChange={change} />;
    const isTaken = (name: string): boolean => name !== text && props.value.includes(name);
    const refuse = (name: string): string | undefined => (isTaken(name) ? `another is named ${name}` : refusal(name));
    return <NameEntry label={label} value={text} onChange={change} refusal={refuse} />;
  };
  return <List {...props} noun="line" fresh="" render={render} />;
}

export function ColoursField(props: FieldProps<string[]>): ReactNode {
  return (
    <List
      {...props}
      noun="colour"
      fresh={props.value.at(-1) ?? '#ffffff'}
      render={(colour, label, change) => <ColourField label={label} value={colour} onChange={change} />}
    />
  );
}

const oneNumber = (cell: Literal): string | undefined =>
  parseLiteral(cell).values.length === 1 ? undefined : 'a cell holds one number';

export function TableField({
  label,
  value,
  onChange,
  columns,
}: FieldProps<TableSetting> & { columns?: readonly string[] }): ReactNode {
  const block = useDocument(({ model }) => (Array.isArray(value) ? undefined : model.data[value.data]));
  if (!Array.isArray(value)) {
    const summary = block ? `${formatCount(block.values.length / block.columns)} rows from ${block.source}` : 'No data';
    const units = value.units?.some(Boolean) ? `, in ${value.units.map((unit) => unit || '–').join(', ')}` : '';
    return <span className="table-summary muted">{summary + units}</span>;
  }
  if (value.length > MOST_ROWS_SHOWN)
    return <span className="table-summary muted">{formatCount(value.length)} rows</span>;
  return (
    <List
      label={label}
      value={value}
      onChange={onChange}
      noun="row"
      fresh={value.at(-1) ?? Array.from(columns ?? 'xy', () => 0)}
      render={(row, rowLabel, change) =>
        row.map((cell, j) => (
          <NumberField
            key={j}
            label={`${rowLabel}, ${columns?.[j] ?? `column ${j + 1}`}`}
            value={cell}
            refusal={oneNumber}
            onChange={(typed) => change(row.with(j, typed))}
          />
        ))
      }
    />
  );
}
