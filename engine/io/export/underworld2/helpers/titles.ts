// The title of a `vis.Figure`. LavaVu draws only ASCII, and on any other character it runs out of memory.

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega';

function spelt(character: string): string {
  const lower = character.toLowerCase();
  const name = GREEK.split(' ')[lower.charCodeAt(0) - 'α'.charCodeAt(0)];
  if (name) return character === lower ? name : name[0].toUpperCase() + name.slice(1);
  return { '°': 'deg', '×': 'x', '−': '-', '–': '-', '—': '-', '’': "'" }[character] ?? '?';
}

const inAscii = (text: string): string =>
  text
    .replaceAll('µ', 'u')
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\s/g, ' ')
    .replace(/[^ -~]/gu, spelt);

/** Its colour bars have no labels, so the title says their units. */
export function figureTitle(title: string, units: readonly string[]): string {
  const shown = [...new Set(units.filter(Boolean))].join(', ');
  return inAscii(shown ? `${title} [${shown}]` : title);
}
