// What stands still above the graph.
import { MiniMap } from '@xyflow/react';
import { ChevronRight, Map as MapIcon, Maximize, Minus, Plus, X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { definitionOf, groupRenameRefusal, isFrame, renameGroup } from '../../engine/web/graph.ts';
import { clearProbeCommand } from '../insight/commands.ts';
import { Location } from '../insight/Location.tsx';
import { examplesCommand } from '../shell/commands.ts';
import { currentModel, edit, useDocument } from '../store/document.ts';
import { currentGraph, indexOf } from '../store/graph.ts';
import { showPalette } from '../store/preferences.ts';
import { useView } from '../store/view.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { runCommand } from '../ui/command.ts';
import { NameEntry } from '../ui/fields/TextFields.tsx';
import { keyLabel } from '../ui/keys.ts';
import { goOutTo } from './actions.ts';
import { fitAll, minimap, zoomIn, zoomOut } from './commands.ts';
import { familyColour } from './family.ts';
import { useFlow, type FlowNode } from './flow.ts';
import { hasMinimap, useCanvas } from './state.ts';
import { surface } from './viewport.ts';

function renameEntered(name: string, wanted: string): void {
  const { groupPath, uses } = useView.getState();
  edit((draft) => renameGroup(draft, name, wanted));
  useView.setState({ groupPath: groupPath.with(-1, wanted), uses });
}

export function Breadcrumb(): ReactNode {
  const path = useView(({ groupPath }) => groupPath);
  const use = useView(({ uses }) => uses.at(-1));
  const title = useDocument(({ model }) => model.title);
  const name = path.at(-1);
  if (name === undefined) return null;
  return (
    <nav className="breadcrumb floating" aria-label="Groups entered">
      {[title, ...path.slice(0, -1)].map((outer, depth) => (
        <Fragment key={depth}>
          <Button look="quiet" onClick={() => goOutTo(depth)}>
            {outer || 'Model'}
          </Button>
          <ChevronRight size={13} aria-hidden />
        </Fragment>
      ))}
      <NameEntry
        label="Name of the group"
        value={name}
        refusal={(wanted) => groupRenameRefusal(currentModel(), name, wanted)}
        onChange={(wanted) => renameEntered(name, wanted)}
      />
      <span className="muted">with the values of {use}</span>
    </nav>
  );
}

export function ViewButtons(): ReactNode {
  const isOn = useCanvas(hasMinimap);
  return (
    <div className="view-buttons floating">
      <IconButton icon={Minus} label={zoomOut.title} onClick={zoomOut.run} />
      <IconButton icon={Plus} label={zoomIn.title} onClick={zoomIn.run} />
      <IconButton icon={Maximize} label={fitAll.title} onClick={fitAll.run} />
      <IconButton icon={MapIcon} label={minimap.title} aria-pressed={isOn} onClick={minimap.run} />
    </div>
  );
}

/** The way back to a palette that has given up its room. */
export function PaletteButton(): ReactNode {
  if (!useView(({ isPaletteAway, groupPath }) => isPaletteAway && groupPath.length === 0)) return null;
  return (
    <div className="palette-button floating">
      <Button look="quiet" onClick={() => showPalette(true)}>
        <Plus size={13} aria-hidden /> Add nodes
      </Button>
    </div>
  );
}

/** Says what the tinted values on the nodes are, and gives a way to be rid of them. */
export function ProbeLabel(): ReactNode {
  const point = useView(({ probe }) => probe?.point);
  if (!point) return null;
  return (
    <div className="probe-label floating">
      <span>
        Values at <Location point={point} />
      </span>
      <IconButton icon={X} label={clearProbeCommand.title} onClick={clearProbeCommand.run} />
    </div>
  );
}

function minimapColour({ id }: FlowNode): string {
  const node = indexOf(currentGraph()).get(id);
  return isFrame(node) ? 'var(--hover)' : familyColour(definitionOf(node?.type ?? '')?.family);
}

export function Overview(): ReactNode {
  if (!useCanvas(hasMinimap)) return null;
  return (
    <MiniMap<FlowNode>
      className="floating"
      style={{ width: 150, height: 100 }}
      ariaLabel="Minimap"
      nodeColor={minimapColour}
      pannable
      onClick={(_, { x, y }) => void surface.flow?.setCenter(x, y, { zoom: surface.flow.getZoom() })}
    />
  );
}

export function EmptyHint(): ReactNode {
  if (useFlow(({ nodes }) => nodes.length > 0)) return null;
  return (
    <div className="empty-hint">
      <h2>Start with a node</h2>
      <p>
        Double-click here or press <kbd>{keyLabel('Shift+A')}</kbd>, then type a name, a number or a formula. Nodes can
        also be dragged from the palette.
      </p>
      <p>
        For a first picture, add a <b>Mesh</b>, type <code>sin(8*pi*x)</code>, and wire it to a <b>Surface</b>.
      </p>
      <p>Or drop an Underworld script, notebook or checkpoint on the page.</p>
      <Button onClick={() => void runCommand(examplesCommand)}>Open an example</Button>
    </div>
  );
}
