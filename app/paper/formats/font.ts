// Journals ask for Arial or Helvetica. Arimo has the widths of both, with Greek and Cyrillic, and may be embedded.
import regular from '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?url';
import bold from '@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf?url';

export type Fonts = Record<'regular' | 'bold', ArrayBuffer>;

async function load(url: string, weight: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error('the font could not be loaded. Is the server of Lithograph still running?');
  const bytes = await response.arrayBuffer();
  document.fonts.add(await new FontFace('Arimo', bytes, { weight }).load());
  return bytes;
}

/** Once they have loaded, canvases can use them too. */
export const FONTS: Promise<Fonts> = Promise.all([load(regular, '400'), load(bold, '700')]).then(([first, second]) => ({
  regular: first,
  bold: second,
}));
