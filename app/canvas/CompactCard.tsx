import './compact-card.css';
import { Handle, Position } from '@xyflow/react';
import { useMemo, type ReactNode } from 'react';
import {
  socketOffsets,
  sourceLabel,
  withoutRoundOff,
  type CardLayout,
  type NodeSocket,
} from '../../engine/web/graph.ts';
import { inRow, isLiteral, isWire, type ModelNode, type Problem } from '../../engine/web/model.ts';
import { Thumbnail } from '../figures/Thumbnail.tsx';
import { useNodeReport } from '../store/report.ts';
import { usePath } from '../store/view.ts';
import { Breakable, piecesOf, wordsOf } from '../ui/Breakable.tsx';
import { asSentence } from '../ui/format.ts';
import { fitDetails, fitLine, fitWords, type Detail } from './fit-text.ts';
import { Input } from './InputLine.tsx';
import { Output } from './Outputs.tsx';
import { useTextScale, ZOOM } from './viewport.ts';

/** Sizes of text, in pixels of the screen. A name below `legible` would be a smudge, and is left out. */
const TEXT = { name: 12, detail: 9, least: 8, legible: 5.5 };
/** In the graph's own pixels. From very far, larger names would compete with the frames' labels. */
const LARGEST_NAME = 44;
const PADDING = { x: 16, y: 8 };
const LARGEST_IN_PILL = 20;
/** The least height that is worth a picture, in the graph and on the screen. */
const PICTURE = { graph: 44, screen: 18 };

interface CompactCardProps {
  node: ModelNode;
  layout: CardLayout;
  problem?: Problem;
  /** It has a thumbnail already. */
  hasPicture?: boolean;
}

/** What a node is, and the words and numbers in it. A table lists its rows' names. */
function detailsOf({ node, layout }: CompactCardProps): Detail[] {
  const { definition, caption, inputs, folded, settings, columns } = layout;
  const hasOneRowLabel = new Set(inputs.filter(({ row }) => row).map(({ label }) => label)).size === 1;
  function entryOf({ name, label, row, afterRows, default: usual }: NodeSocket): Detail[] {
    const input = node.inputs[name] ?? usual;
    // Rows and formulae make sense only whole, so they name their wires too.
    const namesWire = row || afterRows || definition?.formula;
    const value = isLiteral(input) ? withoutRoundOff(String(input)) : isWire(input) && namesWire && sourceLabel(input);
    return value && value !== label ? [{ text: row && hasOneRowLabel ? '' : label, value }] : [];
  }
  // A choice that has a socket of its own name is told by that socket's label.
  const choices = settings.filter(({ name }) => !inputs.some((socket) => socket.name === name));
  const names = columns ? (node.rows ?? []).map((row) => node.settings[inRow('name', row)]) : [];
  return [
    ...[caption, ...choices.map(({ value }) => value), ...names].flatMap((text) =>
      typeof text === 'string' && text ? [{ text }] : [],
    ),
    ...inputs.filter(({ name, row }) => !folded.includes(name) && !(columns && row)).flatMap(entryOf),
  ];
}

/** A Constant's name and value, on one line. */
function PillLettering({ node: { name, inputs }, layout }: CompactCardProps): ReactNode {
  const textScale = useTextScale() ?? 1;
  const input = inputs.value ?? layout.inputs[0].default;
  const value = isWire(input) ? sourceLabel(input) : withoutRoundOff(String(input));
  const size = fitLine(
    `${name} ${value}`,
    layout.width - PADDING.x - 6,
    Math.min(TEXT.name * textScale, LARGEST_IN_PILL),
  );
  return (
    <div className="compact-card" aria-hidden aria-description={`${name} = ${value}: double-click to zoom in`}>
      <div className="compact-card-name" style={{ fontSize: size }}>
        {name} <span>{value}</span>
      </div>
    </div>
  );
}

/** Its name as large as fits, then as much else as there is room for, with a picture of its field. Nothing is cut short. */
function Lettering({ height, ...props }: CompactCardProps & { height: number }): ReactNode {
  const { node, layout, problem, hasPicture } = props;
  const path = usePath(node.name);
  const summary = useNodeReport(node.name)?.outputs[layout.outputs[0]?.name];
  const textScale = useTextScale() ?? 1;
  const box = { width: layout.width - PADDING.x, height: height - PADDING.y };
  const words = wordsOf(node.name);
  const [least, most] = [TEXT.least * textScale, Math.min(TEXT.name * textScale, LARGEST_NAME)];

  const name = fitWords(words, box, most);

  const hasDetails = textScale < 1 / ZOOM.details;
  const wanted = !hasDetails
    ? []
    : problem
      ? [{ text: asSentence(problem.withoutPoint ?? problem.message) }]
      : detailsOf(props);
  const room = box.height - name.height - 4;
  const isField = summary?.kind === 'function' && !summary.constant && (summary.size ?? 1) === 1;
  const picture = Math.max(PICTURE.graph, PICTURE.screen * textScale);
  const showsPicture = isField && !problem && !hasPicture && room >= picture && textScale < 1 / ZOOM.names;
  const below = { ...box, height: showsPicture ? room - picture : room };
  const { size, shown } = fitDetails(wanted, below, least, Math.min(name.size, TEXT.detail * textScale));
  // Some of a node's rows would pass for all of them.
  const unseen = node.rows?.length && shown.length > 1 ? wanted.length - shown.length : 0;
  const details = unseen > 0 ? shown.with(-1, { text: `and ${unseen + 1} more` }) : shown;
  return (
    <div className="compact-card" aria-hidden aria-description={`${node.name}: double-click to zoom in`}>
      <div className="compact-card-name" style={{ fontSize: name.size }}>
        {name.size >= TEXT.legible * textScale && <Breakable text={node.name} />}
      </div>
      {hasDetails && (
        <div className="compact-card-details" style={{ fontSize: size }}>
          {details.map((detail, i) => (
            <div key={i}>
              <div>
                <Breakable text={detail.text} split={piecesOf} />
              </div>
              {detail.value && <span>{detail.value}</span>}
            </div>
          ))}
        </div>
      )}
      {showsPicture && <Thumbnail node={path} />}
    </div>
  );
}

/** Marks where a wire would end, for a socket that is not drawn. */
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
      {[...levels.inputs].map(([name, top]) => {
        const socket = isWire(node.inputs[name]) && layout.inputs.find((each) => each.name === name);
        if (!socket) return <Anchor key={name} isInput socket={name} top={top} />;
        return (
          <div key={name} className="compact-card-input" style={{ top }}>
            <Input {...{ node, socket, isSelected }} />
          </div>
        );
      })}
      {layout.definition?.port !== 'outputs' &&
        layout.outputs.map((socket) => (
          <div key={socket.name} className="compact-card-output" style={{ top: levels.outputs.get(socket.name) }}>
            <Output node={node.name} socket={socket} isTabStop={isSelected} />
          </div>
        ))}
      {strayOutputs.map((socket) => (
        <Anchor key={socket} isInput={false} socket={socket} />
      ))}
      {layout.isPill ? <PillLettering {...props} /> : <Lettering {...props} height={levels.bottom} />}
    </>
  );
}
