import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { parseModel } from '../engine/model/file.ts';
import { App } from './shell/App.tsx';
import { openModel } from './store/document.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);

const example = new URLSearchParams(location.search).get('example') ?? 'conductivity';
void fetch(`examples/${example}.json`).then(async (response) => openModel(parseModel(await response.text())));
