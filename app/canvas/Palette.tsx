import './palette.css';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { graphOf, namesOf, offersFor, type Offer } from '../../engine/web/graph.ts';
import { useDocument } from '../store/document.ts';
import { currentGraph, useEnteredGroup } from '../store/graph.ts';
import { addOffer } from './adding.ts';
import { familyStyle } from './family.ts';
import { Outline } from './Outline.tsx';
import { endPaletteDrag, startPaletteDrag } from './palette-drag.ts';
import { useSearchList } from './use-search-list.ts';

/** Enough for a first picture. */
const OPEN_AT_FIRST = ['Groups', 'Input', 'Mesh', 'Figure'];

/** A node on offer, or the heading of a family. */
interface Line {
  id: string;
  family: string;
  offer?: Offer;
  choose(): void;
}

const lineOf = (offer: Offer): Line => ({ id: offer.id, family: offer.family, offer, choose: () => addOffer(offer) });

/** The searchable list of nodes to drag onto the canvas. It fills its parent. */
export function Palette(): ReactNode {
  const [open, setOpen] = useState(OPEN_AT_FIRST);

  function linesFor(text: string): Line[] {
    const lines = offersFor(currentGraph(), text).map(lineOf);
    if (text.trim()) return lines;
    return [...new Set(lines.map(({ family }) => family))].flatMap((family) => {
      const isOpen = open.includes(family);
      const choose = (): void => setOpen(isOpen ? open.filter((other) => other !== family) : [...open, family]);
      return [{ id: `family ${family}`, family, choose }, ...lines.filter((line) => isOpen && line.family === family)];
    });
  }

  const { items, inputProps, listProps, itemProps, clear } = useSearchList(linesFor);
  const group = useEnteredGroup();
  // What is on offer follows the groups, and what a formula would be wired from follows the nodes' names.
  useDocument(useShallow(({ model }) => [model.groups, ...namesOf(graphOf(model, group).nodes)]));

  function draw(line: Line): ReactNode {
    const { id, family, offer } = line;
    const common = { ...itemProps(line), style: familyStyle(family) };
    if (!offer) {
      const isOpen = open.includes(family);
      const Chevron = isOpen ? ChevronDown : ChevronRight;
      return (
        <div
          key={id}
          {...common}
          className="palette-family"
          aria-label={`${isOpen ? 'Hide' : 'Show'} the ${family} family`}
        >
          <Chevron size={12} aria-hidden />
          {family}
        </div>
      );
    }
    return (
      <div
        key={id}
        {...common}
        className="palette-item"
        aria-description={offer.help}
        draggable
        onDragStart={(event) => startPaletteDrag(event, offer)}
        onDragEnd={endPaletteDrag}
      >
        <span className="family-dot" />
        <span className="choice-title">{offer.title}</span>
        <span className="choice-detail" aria-hidden>
          {offer.symbol}
        </span>
      </div>
    );
  }

  return (
    <div className="palette" onKeyDown={({ key }) => key === 'Escape' && clear()}>
      <Outline />
      <input className="field" aria-label="Search nodes" placeholder="Search nodes" {...inputProps} />
      <div aria-label="Nodes" {...listProps}>
        {items.map(draw)}
      </div>
      {items.length === 0 && <p className="muted">No node matches.</p>}
    </div>
  );
}
