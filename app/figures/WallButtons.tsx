import { useState, type MouseEvent, type ReactNode } from 'react';
import { applyFixes } from '../../engine/web/graph.ts';
import type { WallConditions, WallOffer, WallStretch } from '../../engine/web/inspect.ts';
import { toDigits, type Point } from '../../engine/web/model.ts';
import { currentModel, edit } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { revealNode } from '../store/view.ts';
import { runCommand, type Command } from '../ui/command.ts';
import { lazyComponent } from '../ui/lazy.ts';
import { notifyError } from '../ui/Notices.tsx';
import { displayUnit } from '../units/display.ts';
import type { Band } from './paint/conditions.ts';
import { styleOf } from './pixels.ts';

const CommandMenu = lazyComponent('CommandMenu', () => import('../ui/CommandMenu.tsx'));

const SIDES = ['left', 'right', 'bottom', 'top'];

/** A fixed value is given too, where it is the same all along. */
function wordsFor({ choice, values }: WallStretch, { units }: WallConditions): string {
  const { fromScaled, label } = displayUnit(units);
  const texts = new Set(values.map((value) => value.map((part) => toDigits(fromScaled(part), 4)).join(', ')));
  if (texts.size !== 1 || !['temperature', 'velocity', 'normal velocity'].includes(choice)) return choice;
  const [text] = texts;
  return `${choice} ${values[0].length > 1 ? `(${text})` : text} ${label}`.trim();
}

const stretchesOf = ({ conditions, wall }: Band): WallStretch[] =>
  conditions.stretches.filter((stretch) => stretch.wall === wall);

const titleOf = ({ conditions, wall }: Band): string => `${conditions.variable} on the ${SIDES[wall]} wall`;

function commandsFor(band: Band, { choices, nodes }: WallOffer): Command[] {
  const now = stretchesOf(band).map(({ choice }) => choice);
  const changes = choices.map(({ choice, hasValue, fixes }): Command => {
    const holds = now.every((each) => each === choice);
    return {
      title: choice[0].toUpperCase() + choice.slice(1),
      menu: 'Edit',
      isEnabled: () => !now.includes('periodic'),
      isChecked: () => holds,
      run() {
        if (holds) return;
        const { node, rows } = fixes.at(-1) ?? {};
        edit((draft) => applyFixes(draft, fixes));
        // Its value is typed on the node, which is the newest if it had to be added.
        if (hasValue && node) revealNode(rows ? (currentModel().nodes.at(-1)?.name ?? node) : node);
      },
    };
  });
  const links = nodes.map((node): Command => ({
    title: `Go to ${node}`,
    menu: 'Edit',
    section: 'nodes',
    run: () => revealNode(node),
  }));
  return [...changes, ...links];
}

interface OpenMenu {
  band: Band;
  offer: WallOffer;
  at: Point;
  opener: HTMLElement;
}

/** A button over each wall's symbols, whose menu changes its condition. */
export function WallButtons({ bands }: { bands: readonly Band[] }): ReactNode {
  const [menu, setMenu] = useState<OpenMenu>();

  function open(band: Band, { currentTarget: opener, detail, clientX, clientY }: MouseEvent<HTMLElement>): void {
    const { x, y, width, height } = opener.getBoundingClientRect();
    const at = detail > 0 ? { x: clientX, y: clientY } : { x: x + width / 2, y: y + height / 2 };
    engine
      .ask('wallOffer', { variable: band.conditions.variable, wall: band.wall })
      .then((offer) => setMenu({ band, offer, at, opener }), notifyError);
  }

  function close(): void {
    menu?.opener.focus({ preventScroll: true });
    setMenu(undefined);
  }

  function choose(command: Command): void {
    close();
    void runCommand(command);
  }

  return (
    <>
      {bands.map((band) => {
        const words = new Set(stretchesOf(band).map((stretch) => wordsFor(stretch, band.conditions)));
        const label = `${titleOf(band)}: ${[...words].join(', ')}`;
        return (
          <button
            key={titleOf(band)}
            type="button"
            className="figure-wall"
            style={styleOf(band.box)}
            aria-label={label}
            aria-description={`${label}. Click to change it.`}
            aria-haspopup="menu"
            onClick={(event) => open(band, event)}
          />
        );
      })}
      {menu && (
        <CommandMenu
          label={titleOf(menu.band)}
          at={menu.at}
          commands={commandsFor(menu.band, menu.offer)}
          onChoose={choose}
          onClose={close}
        />
      )}
    </>
  );
}
