import './compact-card.css';
import { Handle, Position } from '@xyflow/react';
import { useMemo, type ReactNode } from 'react';
import { socketOffsets, sourceLabel, type CardLayout, type NodeSocket } from '../../engine/web/graph.ts';
import { inRow, isLiteral, isWire, type ModelNode, type Problem } from '../../engine/web/model.ts';
import { Breakable, piecesOf, wordsOf } from '../ui/Breakable.tsx';
import { asSentence } from '../ui/format.ts';
import { fitDetails, fitWords, type Detail } from './fit-text.ts';
import { Output } from './Outputs.tsx';
import { useTextScale, ZOOM } from './viewport.ts';

/** Sizes of text, in pixels of the screen. A name below `legible` would be a smudge, and is left out. */
const TEXT = { name: 12, detail: 9, least: 8, legible: 5.5 };
/** In the graph's own pixels. From very far, larger names would compete with the frames' labels. */
const LARGEST_NAME = 44;
const PADDING = { x: 16, y: 8 };

interface CompactCardProps {
  node: ModelNode;
  layout: CardLayout;
  problem?: Problem;
}

/** What a node is, and the words and numbers in it. */
function detailsOf({ node, layout: { definition, caption, inputs, settings } }: CompactCardProps): Detail[] {
  const texts = [caption, ...settings.map(({ value }) => value)];
  const hasOneRowLabel = new Set(inputs.filter(({ row }) => row).map(({ label }) => label)).size === 1;
  function entryOf({ name, label, row, afterRows, default: usual }: NodeSocket): Detail[] {
    const input = node.inputs[name] ?? usual;
    // Rows and formulae make sense only whole, so they name their wires too.
    const namesWire = row || afterRows || definition?.formula;
    const value = isLiteral(input) ? String(input) : isWire(input) && namesWire && sourceLabel(input);
    return value && value !== label ? [{ text: row && hasOneRowLabel ? '' : label, value }] : [];
  }
  function headingOf({ row }: NodeSocket, i: number): Detail[] {
    const text = row && row !== inputs[i - 1]?.row && definition?.rowSettings && node.settings[inRow('name', row)];
    return typeof text === 'string' ? [{ text, isHeading: true }] : [];
  }
  return [
    ...texts.flatMap((text) => (typeof text === 'string' && text ? [{ text }] : [])),
    ...inputs.flatMap((socket, i) => [...headingOf(socket, i), ...entryOf(socket)]),
  ];
}

/** Its name as large as fits, then as much else as there is room for. Nothing is ever cut short. */
function Lettering({ height, ...props }: CompactCardProps & { height: number }): ReactNode {
  const { node, layout, problem } = props;
  const textScale = useTextScale() ?? 1;
  const box = { width: layout.width - PADDING.x, height: height - PADDING.y };
  const words = wordsOf(node.name);
  const [least, most] = [TEXT.least * textScale, Math.min(TEXT.name * textScale, LARGEST_NAME)];

  const value = layout.isOneLine && isLiteral(node.inputs.value) ? ` ${node.inputs.value}` : '';
  const withValue = fitWords([...words, value], box, most);
  const showsValue = value && withValue.size >= least;
  const name = showsValue ? withValue : fitWords(words, box, most);

  const hasDetails = !layout.isOneLine && textScale < 1 / ZOOM.details;
  const wanted = !hasDetails
    ? []
    : problem
      ? [{ text: asSentence(problem.withoutPoint ?? problem.message) }]
      : detailsOf(props);
  const below = { ...box, height: box.height - name.height - 4 };
  const { size, shown } = fitDetails(wanted, below, least, Math.min(name.size, TEXT.detail * textScale));
  // Some of a node's rows would pass for all of them.
  const unseen = node.rows?.length && shown.length > 1 ? wanted.length - shown.length : 0;
  const details = unseen > 0 ? shown.with(-1, { text: `and ${unseen + 1} more` }) : shown;
  return (
    <div className="compact-card" aria-hidden aria-description={`${node.name}: double-click to zoom in`}>
      <div className="compact-card-name" style={{ fontSize: name.size }}>
        {name.size >= TEXT.legible * textScale && <Breakable text={node.name} />}
        {showsValue && (
          <>
            {' '}
            <span>{value}</span>
          </>
        )}
      </div>
      {hasDetails && (
        <div className="compact-card-details" style={{ fontSize: size }}>
          {details.map((detail, i) => (
            <div key={i} className={detail.isHeading ? 'heading' : undefined}>
              <div>
                <Breakable text={detail.text} split={piecesOf} />
              </div>
              {detail.value && <span>{detail.value}</span>}
            </div>
          ))}
        </div>
      )}
    </div>
  );
}

/** A socket that only marks where a wire ends. */
function Anchor({ socket, isInput, top }: { socket: string; isInput: boolean; top?: number }): ReactNode {
  const [type, position] = isInput ? (['target', Position.Left] as const) : (['source', Position.Right] as const);
  return <Handle id={socket} className="socket anchor" style={{ top }} isConnectable={false} {...{ type, position }} />;
}

/** A node from too far away to read its fields. It has none, so hundreds are quick to draw. */
export function CompactCard({
  strayOutputs,
  isSelected,
  ...props
}: CompactCardProps & { strayOutputs: readonly string[]; isSelected: boolean }): ReactNode {
  const { node, layout } = props;
  const levels = useMemo(() => socketOffsets(node, layout), [node, layout]);
  return (
    <>
      <div style={{ height: levels.bottom }} />
      {[...levels.inputs].map(([socket, top]) => (
        <Anchor key={socket} isInput {...{ socket, top }} />
      ))}
      {layout.definition?.port !== 'outputs' &&
        layout.outputs.map((socket) => (
          <div key={socket.name} className="compact-card-output" style={{ top: levels.outputs.get(socket.name) }}>
            <Output node={node.name} socket={socket} isTabStop={isSelected} />
          </div>
        ))}
      {strayOutputs.map((socket) => (
        <Anchor key={socket} isInput={false} socket={socket} />
      ))}
      <Lettering {...props} height={levels.bottom} />
    </>
  );
}
