// XDMF is the index through which ParaView reads a checkpoint's HDF5 files. It holds the model time too.

/** A dataset of one of the files beside the index. Its names are those of nodes, which XML takes as they are. */
export interface Table {
  file: string;
  dataset: string;
  rows: number;
  columns: number;
  isWhole?: boolean;
}

export interface IndexedPlace {
  name: string;
  time: number;
  points: Table;
  /** The nodes of each element. A particle is a cell of its own. */
  cells: Table;
  variables: { name: string; table: Table; isInCells: boolean }[];
}

const TOPOLOGIES: Record<number, string> = {
  1: 'Polyvertex',
  4: 'Quadrilateral',
  8: 'Hexahedron',
  9: 'Quadrilateral_9',
  27: 'Hexahedron_27',
};

function element(tag: string, attributes: Record<string, string | number>, contents: string | string[] = ''): string {
  const opening = [tag, ...Object.entries(attributes).map(([name, value]) => `${name}="${value}"`)].join(' ');
  const inner = Array.isArray(contents) ? `\n${contents.join('\n').replace(/^/gm, '  ')}\n` : contents;
  return `<${opening}>${inner}</${tag}>`;
}

function dataItem({ file, dataset, rows, columns, isWhole }: Table): string {
  const numbers = isWhole ? { NumberType: 'Int', Precision: 4 } : { NumberType: 'Float', Precision: 8 };
  return element('DataItem', { Format: 'HDF', ...numbers, Dimensions: `${rows} ${columns}` }, `${file}:/${dataset}`);
}

function attribute({ name, table, isInCells }: IndexedPlace['variables'][number], dimension: number): string {
  const type = { 1: 'Scalar', [dimension]: 'Vector' }[table.columns] ?? 'Matrix';
  return element('Attribute', { Name: name, AttributeType: type, Center: isInCells ? 'Cell' : 'Node' }, [
    dataItem(table),
  ]);
}

/** It names only whole datasets, because ParaView's readers disagree on XDMF's slices and formulae. */
export function writeXdmf(place: IndexedPlace): string {
  const { name, time, points, cells, variables } = place;
  const grid = element('Grid', { Name: name, GridType: 'Uniform' }, [
    element('Time', { Value: time }),
    element(
      'Topology',
      { TopologyType: TOPOLOGIES[cells.columns], NumberOfElements: cells.rows, NodesPerElement: cells.columns },
      [dataItem(cells)],
    ),
    element('Geometry', { GeometryType: points.columns === 2 ? 'XY' : 'XYZ' }, [dataItem(points)]),
    ...variables.map((variable) => attribute(variable, points.columns)),
  ]);
  const series = element('Grid', { Name: name, GridType: 'Collection', CollectionType: 'Temporal' }, [grid]);
  return `<?xml version="1.0" ?>\n${element('Xdmf', { Version: '2.0' }, [element('Domain', {}, [series])])}\n`;
}

/** What an XDMF file says of its step: the time as it is written, the file of its points, and every file that it names. */
export function readXdmf(text: string): { time?: string; geometry?: string; files: string[] } {
  const filesIn = (part = ''): string[] => [...part.matchAll(/([^\s<>/\\]{1,255}):\/\w+\s*</g)].map(([, file]) => file);
  const geometries = text.split(/<Geometry\b/i).slice(1);
  return {
    time: /<Time\b[^<>]*?\bValue\s*=\s*["']([^"']*)/i.exec(text)?.[1],
    geometry: geometries.length === 1 ? filesIn(geometries[0])[0] : undefined,
    files: filesIn(text),
  };
}
