import { useUpdateNodeInternals, type NodeProps } from '@xyflow/react';
import { MessageSquareText, Unlink } from 'lucide-react';
import { memo, useEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { cardLayoutOf, nameInPath, outputLinesOf, type CardLayout } from '../../engine/web/graph.ts';
import type { Model, ModelNode, Problem } from '../../engine/web/model.ts';
import { Thumbnail } from '../figures/Thumbnail.tsx';
import { NodeResults } from '../insight/NodeResults.tsx';
import { useIsUntaken } from '../insight/probe.ts';
import { currentModel, useDocument } from '../store/document.ts';
import { useNode } from '../store/graph.ts';
import { useNodeReport, useProblems } from '../store/report.ts';
import { usePath, useView } from '../store/view.ts';
import { NameField } from '../ui/fields/NodeFields.tsx';
import { canPreview } from './actions.ts';
import { CardProblems } from './CardProblems.tsx';
import { CompactCard } from './CompactCard.tsx';
import { familyStyle } from './family.ts';
import type { FlowNode } from './flow.ts';
import { Input, InputField } from './InputLine.tsx';
import { Inputs } from './Inputs.tsx';
import { Output, OutputLines, PreviewButton } from './Outputs.tsx';
import { goTo } from './selecting.ts';
import { useCanvas } from './state.ts';
import { hasThumbnail, THUMBNAIL_HEIGHT } from './thumbnails.ts';
import { useFocusRequest } from './use-focus.ts';
import { useIsFar } from './viewport.ts';
import { useAim } from './wire-drag.ts';

interface CardProps {
  node: ModelNode;
  isSelected: boolean;
  taken: readonly string[];
}

const layouts = new WeakMap<ModelNode, { model: Model; layout: CardLayout }>();

/** A node's sockets can follow the rest of the model, as a group's do. Its layout is a new object only if they change. */
function stableLayout(node: ModelNode, model: Model): CardLayout {
  const known = layouts.get(node);
  if (known?.model === model) return known.layout;
  const next = cardLayoutOf(node, model);
  const socketsIn = ({ inputs, outputs }: CardLayout): string => JSON.stringify([inputs, outputs]);
  const layout = known && socketsIn(known.layout) === socketsIn(next) ? known.layout : next;
  layouts.set(node, { model, layout });
  return layout;
}

/** React Flow finds sockets when a node's size changes. They can also change places, or names, within one size. */
function useSocketsMeasured(name: string, arrangement: string): void {
  const update = useUpdateNodeInternals();
  const measured = useRef(arrangement);
  useEffect(() => {
    if (measured.current !== arrangement) update(name);
    measured.current = arrangement;
  }, [name, arrangement, update]);
}

function Name({ name }: { name: string }): ReactNode {
  const isRenaming = useCanvas(({ renaming }) => renaming === name);
  if (!isRenaming) return <span className="card-name">{name}</span>;
  const finish = (): void => {
    const { selection } = useView.getState();
    const hadFocus = document.activeElement?.matches('.name-field');
    useCanvas.setState({ renaming: undefined });
    if (hadFocus && selection.length === 1) goTo(selection[0]);
  };
  return (
    <span className="card-rename nodrag">
      <NameField node={name} onDone={finish} />
    </span>
  );
}

interface FieldsProps {
  node: ModelNode;
  layout: CardLayout;
  problems: readonly Problem[];
  isSelected: boolean;
  strayOutputs: readonly string[];
}

/** A node from near to: its header, and a line for each socket and setting. */
function Fields({ strayOutputs, ...props }: FieldsProps): ReactNode {
  const { node, layout, isSelected } = props;
  const { name } = node;
  const { inputs, outputs, headerOutput, isPill } = layout;
  const unlinked =
    typeof node.settings.unlinked === 'string' && node.settings.unlinked && `No slider: ${node.settings.unlinked}.`;
  return (
    <>
      <div className="card-header">
        {isPill && <Input node={node} socket={inputs[0]} isSelected={isSelected} />}
        <Name name={name} />
        <span className="card-caption">{node.bypass ? 'bypassed' : layout.caption}</span>
        {node.note && (
          <span className="card-note" role="img" aria-label={node.note} aria-description={node.note}>
            <MessageSquareText size={11} aria-hidden />
          </span>
        )}
        {unlinked && (
          <span className="card-note is-unlinked" role="img" aria-label={unlinked} aria-description={unlinked}>
            <Unlink size={11} aria-hidden />
          </span>
        )}
        {isPill && <InputField node={node} socket={inputs[0]} />}
        {!isPill && canPreview(outputs) && <PreviewButton node={name} isTabStop={isSelected} />}
        {headerOutput && layout.definition?.port !== 'outputs' && (
          <Output node={name} socket={headerOutput} isTabStop={isSelected} />
        )}
      </div>
      <div className="card-body">
        <OutputLines
          node={name}
          outputs={outputLinesOf(layout)}
          first={outputs[0]}
          strays={strayOutputs}
          isTabStop={isSelected}
        />
        <Inputs {...props} />
      </div>
    </>
  );
}

const CardBody = memo(function CardBody({ node, isSelected, taken }: CardProps): ReactNode {
  const { name } = node;
  const layout = useDocument(({ model }) => stableLayout(node, model));
  const { definition, outputs } = layout;
  const root = useFocusRequest(name);
  const path = usePath(name);
  const problems = useProblems(name);
  const blockedBy = useNodeReport(name)?.blockedBy;
  const isUntaken = useIsUntaken(path);
  const showsThumbnail = useCanvas(({ thumbnails }) => thumbnails && hasThumbnail(node, currentModel()));
  // The node under a dragged wire shows its sockets.
  const isAimedAt = useAim(({ aim }) => aim?.target?.node === name);
  const isCompact = useIsFar() && !isAimedAt;
  const strayOutputs = taken.filter((output) => !outputs.some((socket) => socket.name === (output || socket.name)));
  const sockets = [...layout.inputs, ...outputs].map((socket) => socket.name);
  useSocketsMeasured(
    name,
    [sockets, layout.strays, layout.folded, strayOutputs, isCompact ? '' : layout.columns].join('/'),
  );

  const states = [problems[0]?.severity, node.bypass && 'bypassed', isUntaken && 'untaken', !definition && 'unknown'];
  return (
    <div
      ref={root}
      style={
        {
          ...familyStyle(definition?.family),
          width: layout.width,
          '--label-width': `${layout.labelWidth}px`,
        } as CSSProperties
      }
    >
      <div className={['card', layout.isPill && 'pill', ...states].filter(Boolean).join(' ')}>
        {isCompact ? (
          <CompactCard
            {...{ node, layout, isSelected, strayOutputs }}
            problem={problems[0]}
            hasPicture={showsThumbnail}
          />
        ) : (
          <Fields {...{ node, layout, isSelected, strayOutputs, problems }} />
        )}
        {showsThumbnail && (
          <div className="card-thumbnail" style={{ height: THUMBNAIL_HEIGHT }}>
            <Thumbnail node={path} />
          </div>
        )}
        <NodeResults node={node} outputs={outputs} />
        {blockedBy && problems.length === 0 && <div className="card-blocked">waits for {nameInPath(blockedBy)}</div>}
      </div>
      {problems.length > 0 && !isCompact && <CardProblems problems={problems} isSelected={isSelected} />}
    </div>
  );
});

/** A node of any type, drawn from its declaration. Moving it does not render its body again. */
export function Card({ id, selected, data }: NodeProps<FlowNode>): ReactNode {
  const node = useNode(id);
  return node && <CardBody node={node} isSelected={selected} taken={data.taken} />;
}
