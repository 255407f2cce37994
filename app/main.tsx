import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import './ui/dialog.css';
import './ui/menu.css';
import './ui/notices.css';
import './ui/tooltip.css';
import { createRoot } from 'react-dom/client';
import { COMMANDS } from './commands.ts';
import { App } from './shell/App.tsx';
import { bindShortcuts } from './shell/shortcuts.ts';
import { startStorage } from './storage/start.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
bindShortcuts(COMMANDS);
void startStorage();
