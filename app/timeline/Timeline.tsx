import './timeline.css';
import { ChevronLeft, ChevronRight, Lock, LockOpen, Pause, Play, SkipBack, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted, formatCount } from '../../engine/web/model.ts';
import type { Steps } from '../../engine/web/queries.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { runCommand, type Command } from '../ui/command.ts';
import { formatDuration, formatNumber } from '../ui/format.ts';
import { keyLabel } from '../ui/keys.ts';
import { useDisplayUnit } from '../units/display.ts';
import { UnitPicker } from '../units/UnitPicker.tsx';
import { holdCommand, nextCommand, playCommand, previousCommand, restartCommand } from './commands.ts';
import { FolderNotice } from './FolderNotice.tsx';
import { RunNotices, SizeNotice } from './RunNotices.tsx';
import { Scrubber } from './Scrubber.tsx';
import { showBeforeSolve, solver, stopSolving, useIsPlaying, usePlayhead, useShowing, useSolver } from './state.ts';
import { useSpaceBar } from './use-space-bar.ts';

interface ControlProps {
  command: Command;
  icon: LucideIcon;
  label?: string;
  className?: string;
  'aria-pressed'?: boolean;
}

function Control({ command, label = command.title, ...props }: ControlProps): ReactNode {
  const description = `${label} (${keyLabel(command.keys?.[0] ?? '')})`;
  return (
    <IconButton label={label} aria-description={description} onClick={() => void runCommand(command)} {...props} />
  );
}

function Transport(): ReactNode {
  const isPlaying = useIsPlaying();
  useSpaceBar();
  return (
    <div className="transport">
      <Control command={restartCommand} icon={SkipBack} />
      <Control command={previousCommand} icon={ChevronLeft} />
      <Control
        command={playCommand}
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? 'Pause' : 'Play'}
        className="play"
      />
      <Control command={nextCommand} icon={ChevronRight} />
    </div>
  );
}

/** The figures show the initial conditions, or a run that is starting again, whatever step the playhead is on. */
function useIsAtStart(): boolean {
  const isOutdated = useSolver((status) => status.isOutdated);
  return useShowing(({ isBeforeSolve }) => isBeforeSolve) || isOutdated;
}

/** The time and the step that the figures show, and the track. */
function Position(): ReactNode {
  const steps = useSolver((status) => status.steps) as Steps;
  const shown = usePlayhead((state) => state.shown);
  const isAtStart = useIsAtStart();
  const { number = 0, time = 0, dt = 0 } = (isAtStart ? undefined : shown) ?? {};
  const { timeUnits, until, steps: last } = steps.loop ?? {};
  const { fromScaled, label } = useDisplayUnit(timeUnits);
  const inWords = (value: number): string => `${formatNumber(fromScaled(value), 4)} ${label}`.trim();
  const ends = [last !== undefined && counted(last, 'step'), until !== undefined && inWords(until)].filter(Boolean);
  return (
    <>
      <div className="clock numeric">
        <span className="muted">t</span>
        <output
          aria-label="Model time"
          aria-live="off"
          aria-description={
            Number.isNaN(time)
              ? 'The files do not state the time'
              : dt > 0
                ? `The last time step was ${inWords(dt)}`
                : undefined
          }
        >
          {Number.isNaN(time) ? '–' : formatNumber(fromScaled(time), 4)}
        </output>
        <UnitPicker dimension={timeUnits} />
        <span className="muted">step</span>
        <output aria-label="Step shown" aria-live="off">
          {formatCount(number)}
        </output>
      </div>
      <Scrubber steps={steps} />
      <span className="run-end muted numeric" aria-description="Where the run stops">
        {steps.folder
          ? `of ${formatCount(steps.furthest.number)}`
          : ends.join(' or ') || (steps.isOver ? counted(steps.furthest.number, 'step') : 'no end')}
      </span>
    </>
  );
}

/** What the solver is doing, in a few words. */
function useActivity(): string {
  const { shown, target, isPlaying } = usePlayhead();
  const hasResults = useShowing(({ folder }) => folder !== undefined);
  return useSolver(({ steps, isOutdated, stopped, doing }) => {
    if (stopped) return 'Stopped';
    if (hasResults && steps?.kept.length === 0) return 'Waiting for a checkpoint';
    if (hasResults) return doing ?? (shown?.number === target || isPlaying ? '' : 'Reading');
    if (doing || isOutdated || !steps) return doing ?? 'Solving';
    if (!isPlaying && shown && !steps.kept.includes(target) && shown.number !== target)
      return `Computing step ${formatCount(target)}`;
    if (steps.failure)
      return steps.furthest.number > 0 ? `Failed after step ${formatCount(steps.furthest.number)}` : 'Failed';
    if (steps.loop && steps.isOver) return 'Finished';
    if (isPlaying) return 'Running';
    if (steps.furthest.number > 0) return 'Paused';
    const iterations = shown && shown.iterations > 1 ? `, ${counted(shown.iterations, 'iteration')}` : '';
    return `Solved in ${formatDuration(steps.ms)}${iterations}`;
  });
}

function Activity(): ReactNode {
  const words = useActivity();
  const isStopped = useSolver(({ stopped }) => stopped !== undefined);
  const isOutdated = useSolver((status) => status.isOutdated);
  const isSlow = useSolver(({ doing }) => doing !== undefined);
  const isSeeking = usePlayhead(
    ({ shown, target, isPlaying }) => !isPlaying && shown !== undefined && shown.number !== target,
  );
  // Pause already stops a run that is playing.
  const isPlaying = useIsPlaying();
  const isBusy = !isStopped && (isOutdated || isSeeking || (isSlow && !isPlaying));
  return (
    <div className="activity numeric" aria-busy={isBusy}>
      <output className="truncated" aria-label="Solver" aria-live="off">
        {words}
      </output>
      {isBusy && (
        <Button className="small stop" onClick={stopSolving}>
          Stop
        </Button>
      )}
      {isStopped && isOutdated && (
        <Button className="small" onClick={() => solver.resume()}>
          Solve
        </Button>
      )}
    </div>
  );
}

function Options({ hasLoop }: { hasLoop: boolean }): ReactNode {
  const { isBeforeSolve = false, holdsRanges = false, folder } = useShowing();
  const [before, after] = folder ? ['Set-up', 'Results'] : ['Before the solve', 'Solved'];
  return (
    <>
      <div className="state-switch" role="group" aria-label="State shown">
        {[true, false].map((isBefore) => (
          <Button
            key={String(isBefore)}
            look="quiet"
            className="small"
            aria-pressed={isBefore === isBeforeSolve}
            onClick={() => showBeforeSolve(isBefore)}
          >
            {isBefore ? before : after}
          </Button>
        ))}
      </div>
      {(hasLoop || holdsRanges) && (
        <Control command={holdCommand} icon={holdsRanges ? Lock : LockOpen} aria-pressed={holdsRanges} />
      )}
    </>
  );
}

/** For a model with a Run, its timeline; for one that is only solved, how that went. */
export function Timeline(): ReactNode {
  const hasLoop = useSolver(({ steps }) => steps?.loop !== undefined);
  const isAtStart = useIsAtStart();
  return (
    <section className="timeline" aria-label="Timeline" data-at-start={isAtStart || undefined}>
      <div className="run-notices">
        <RunNotices />
        <FolderNotice />
        {hasLoop && <SizeNotice />}
      </div>
      <div className="timeline-bar">
        {hasLoop ? (
          <>
            <Transport />
            <Position />
          </>
        ) : (
          <SizeNotice />
        )}
        <Activity />
        <Options hasLoop={hasLoop} />
      </div>
    </section>
  );
}
