// What the headings of a table's columns mean.

/** Words that say how a coordinate is measured, and not which it is. */
const QUALIFIER =
  /^(?:[kcm]?m|(?:kilo)?met(?:er|re)s?|ft|deg(?:rees?)?|dd|dec(?:imal)?|coord(?:inate)?s?|pos(?:ition)?|points?|utm|wgs|in)$/;

/** A heading's words, in lower case and without any brackets. */
const wordsOf = (heading: string): string[] =>
  heading
    .normalize('NFKC')
    .replace(/[([].*/, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replace(/coord(?:inate)?s?|^pos(?=[xyz]$)|(?<=^[xyz])pos$/, ' ')
    .match(/\p{L}+|\d+/gu) ?? [];

/** `X (km)`, `x_km` and `coord_x` are all `x`. */
export const bareHeading = (heading: string): string =>
  /^points:[012]$/i.test(heading)
    ? 'xyz'[Number(heading.at(-1))]
    : wordsOf(heading)
        .filter((word) => !QUALIFIER.test(word))
        .join('_');

/** The ways to name the two horizontal axes. Only x and y also name a vector's components, as in `velocity_x`. */
const PAIRS = [
  [/^x$/, /^y$/],
  [/(?:^|_)easting(?:_|$)|^east$/, /(?:^|_)northing(?:_|$)|^north$/],
  [/^(?:lon|long|lng|longitud.?|länge|долгота|经度)$/, /^(?:lat|latitud.?|breite|широта|纬度)$/],
  [/(?:^|_)(?:lon|long|lng|longitude)(?:_|$)/, /(?:^|_)(?:lat|latitude)(?:_|$)/],
];

/** The columns that are headed as coordinates, in the order x, y, z. A section's x and z are its two coordinates. */
export function axisColumns({ names = [] }: { names?: readonly string[] }): number[] {
  const bare = names.map(bareHeading);
  const pairs = PAIRS.map((pair) => pair.map((pattern) => bare.findIndex((name) => pattern.test(name))));
  const exact = pairs.slice(0, -1);
  const whole = exact.filter((pair) => !pair.includes(-1)).toSorted((a, b) => Math.min(...a) - Math.min(...b));
  // One of a pair goes with one of another only if no pair is whole, and never by a word among others.
  const halves = [0, 1].map((axis) => exact.find((pair) => pair[axis] >= 0)?.[axis] ?? -1);
  const [x, y] = whole[0] ?? pairs.find((pair) => !pair.includes(-1)) ?? halves;
  const found = [x, y, bare.indexOf('z')].filter((column) => column >= 0);
  return x >= 0 || found.length > 1 ? found : [];
}

/** Whether a heading is one that programs and people put over the numbers of the rows. */
export const namesRows = (heading: string): boolean =>
  /^(?:#|№|f?id|objectid|index|idx|row(?:[ _.]?(?:names?|id))?|n[or]\.?|unnamed: 0|\.{3}1)$/i.test(heading);
