import './families.css';
import './palette.css';
import { Command } from 'cmdk';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { offersFor, type Offer } from '../../engine/edit/offers.ts';
import { useDocument } from '../store/document.ts';
import { currentGraph, useEnteredGroup } from '../store/graph.ts';
import { addOffer, endPaletteDrag, startPaletteDrag } from './adding.ts';

/** Enough for a first picture. */
const OPEN_AT_FIRST = ['Groups', 'Input', 'Mesh', 'Figure'];

function Item({ offer }: { offer: Offer }): ReactNode {
  return (
    <Command.Item
      value={offer.id}
      className="palette-item"
      data-family={offer.family}
      data-words={offer.help}
      draggable
      onDragStart={(event) => startPaletteDrag(event, offer)}
      onDragEnd={endPaletteDrag}
      onSelect={() => addOffer(offer)}
    >
      <span className="family-dot" />
      <span className="choice-title">{offer.title}</span>
      <span className="choice-detail" aria-hidden>
        {offer.symbol}
      </span>
    </Command.Item>
  );
}

/** The searchable list of nodes to drag onto the canvas. It fills its parent. */
export function Palette(): ReactNode {
  const [text, setText] = useState('');
  const [open, setOpen] = useState(OPEN_AT_FIRST);
  // What is on offer changes with the groups, and what typing would make changes with the nodes.
  useDocument(({ model }) => (text ? model : model.groups));
  useEnteredGroup();
  const offers = offersFor(currentGraph(), text);

  function familyList(family: string): ReactNode {
    const isOpen = open.includes(family);
    const Chevron = isOpen ? ChevronDown : ChevronRight;
    return (
      <Fragment key={family}>
        <Command.Item
          value={`family ${family}`}
          className="palette-family"
          aria-label={`${isOpen ? 'Hide' : 'Show'} the ${family} family`}
          data-family={family}
          onSelect={() => setOpen(isOpen ? open.filter((other) => other !== family) : [...open, family])}
        >
          <Chevron size={12} aria-hidden />
          {family}
        </Command.Item>
        {isOpen &&
          offers.filter((offer) => offer.family === family).map((offer) => <Item key={offer.id} offer={offer} />)}
      </Fragment>
    );
  }

  return (
    <Command className="palette" label="Search nodes" shouldFilter={false} vimBindings={false} disablePointerSelection>
      <Command.Input
        className="field"
        placeholder="Search nodes"
        value={text}
        onValueChange={setText}
        onKeyDown={({ key }) => key === 'Escape' && setText('')}
      />
      <Command.List label="Nodes" hidden={offers.length === 0}>
        {text.trim()
          ? offers.map((offer) => <Item key={offer.id} offer={offer} />)
          : [...new Set(offers.map(({ family }) => family))].map(familyList)}
      </Command.List>
      {offers.length === 0 && <p className="muted">No node matches.</p>}
    </Command>
  );
}
