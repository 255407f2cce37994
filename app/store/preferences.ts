import * as v from 'valibot';
import { persistedStore } from './persisted.ts';
import { useView } from './view.ts';

const pane = v.fallback(v.object({ isOpen: v.boolean(), size: v.optional(v.number()) }), { isOpen: true });

const schema = v.object({
  theme: v.fallback(v.picklist(['system', 'light', 'dark']), 'system'),
  palette: pane,
  side: pane,
  inspector: pane,
  drawer: pane,
});

type Preferences = v.InferOutput<typeof schema>;
export type ThemeChoice = Preferences['theme'];
export type PaneName = Exclude<keyof Preferences, 'theme'>;

/** How the user likes the page, remembered between visits. */
export const usePreferences = persistedStore('lithograph.preferences', schema);

export function setPane(name: PaneName, change: Partial<Preferences[PaneName]>): void {
  usePreferences.setState((before) => ({ [name]: { ...before[name], ...change } }));
}

export const togglePane = (name: PaneName): void => setPane(name, { isOpen: !usePreferences.getState()[name].isOpen });

export function showPalette(isOpen: boolean): void {
  useView.setState({ isPaletteAway: false });
  setPane('palette', { isOpen });
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): void {
  const choice = usePreferences.getState().theme;
  const theme = choice !== 'system' ? choice : systemIsDark.matches ? 'dark' : 'light';
  document.documentElement.dataset.theme = theme;
  useView.setState({ theme });
}

applyTheme();
systemIsDark.addEventListener('change', applyTheme);
usePreferences.subscribe(({ theme }, before) => theme !== before.theme && applyTheme());
