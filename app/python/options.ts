import { create } from 'zustand';
import type { WriteOptions } from '../../engine/web/files.ts';
import { useReport } from '../store/report.ts';
import { unitChoices, useUnitChoices } from '../units/display.ts';

export const usePythonOptions = create<Required<Pick<WriteOptions, 'figures' | 'target'>>>(() => ({
  figures: true,
  target: 'underworld2',
}));

/** What the pane shows is what is copied and saved. */
export const writeOptions = (): WriteOptions => ({
  ...usePythonOptions.getState(),
  units: unitChoices(),
  problems: useReport.getState().problems,
});

/** Likewise, kept up to date. */
export const useWriteOptions = (): WriteOptions => ({
  ...usePythonOptions(),
  units: useUnitChoices(),
  problems: useReport(({ problems }) => problems),
});
