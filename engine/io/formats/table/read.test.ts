import { describe, expect, it } from 'vitest';
import { npyBytes } from '../npy.ts';
import { columnNamed, coordinateColumns, inFileOrder, pickColumns } from './columns.ts';
import { readTable } from './read.ts';

const bytesOf = (contents: string | Uint8Array) => (typeof contents === 'string' ? Buffer.from(contents) : contents);

function pointsIn(contents: string | Uint8Array, decimal?: '.' | ',') {
  const table = readTable(bytesOf(contents), 'table.csv', { decimal });
  return [...pickColumns(table, coordinateColumns(table)).values];
}

const CLEAN = 'x,y\n0.25,1250.5\n-1.5,0.001\n3,4\n';
const POINTS = [0.25, 1250.5, -1.5, 0.001, 3, 4];

describe('a table as people save it', () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      'no header': '0.25,1250.5\n-1.5,0.001\n3,4',
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
      'UTF-16, big-endian and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
      'a legacy code page': Buffer.from(`Température à 20 °C\n${CLEAN}`, 'latin1'),
      'Windows line ends and Ctrl+Z': `${CLEAN.replaceAll('\n', '\r\n')}\x1a`,
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'semicolons and decimal commas': 'X;Y\n0,25;1250,5\n-1,5;0,001\n3;4\n',
      'grouped thousands': 'x;y\n0,25;1.250,5\n-1,5;0,001\n3;4\n',
      'spaces and decimal commas': '0,25 1250,5\n-1,5 0,001\n3 4\n',
      'quoted decimal commas': '"x","y"\n"0,25","1250,5"\n"-1,5","0,001"\n3,4\n',
      'tabs that align': 'x\t\ty\n0.25\t1250.5\n-1.5\t\t0.001\n3\t\t4\n',
      Fortran: '   3\n  2.5D-01  1.2505d+03\n -1.5D+00  1.0-003\n  3.  4.\n',
      'titles, comments and empty rows':
        'Profile 2\n# by hand\n\nx,y\n,\n0.25,1250.5\n% deep\n-1.5,0.001 # fault\n\n3,4\nEND\n',
      'columns in another order':
        'well,Y (km),depth,X (km)\nA 1,1250.5,7,0.25\n"B, 2",0.001,n/a,−1.5\nC,4,9,3\nTotal,1254.501,16,1.75\n',
      'a header that NumPy wrote': '# y x\n1250.5 0.25\n0.001 -1.5\n4 3\n',
      'a line of units': 'y [km]  x [km]\n(km) (km)\n1250.5 0.25\n0.001 -1.5\n4 3\n',
      'an empty last column': 'y,x,remark\n1250.5,0.25,\n0.001,-1.5,\n4,3,\n',
      "Pandas' row numbers": ',a,b\n0,0.25,1250.5\n1,-1.5,0.001\n2,3,4\n',
      "R's row names": '"y" "x"\n"1" 1250.5 0.25\n"4" 0.001 -1.5\n"9" 4 3\n',
      "R's row names between commas": '"a","b"\n"1",0.25,1250.5\n"2",-1.5,0.001\n"3",3,4\n',
      'row names that are words': 'y x\nA 1250.5 0.25\nB 0.001 -1.5\nC 4 3\n',
      'a table that pandas printed': '      x       y\n0  0.25  1250.5\n1  -1.5   0.001\n2  3  4\n',
      'a column of row numbers': 'ID,a,b\n1,0.25,1250.5\n2,-1.5,0.001\n3,3,4\n',
      'numbers that run on': ' 2.5E-01+1.2505E+03\n-1.5E+00+1.0E-03\n 3.0 4.0\n',
      'line breaks in cells': 'note,"x\n(km)",y\n"a\n\n7,""8""\n# b",0.25,1250.5\n"c #d",-1.5,0.001\n"e\n",3,4\n',
      'quotes that open no cell': 'x,y,pipe\n0.25,1250.5,5"\n-1.5,0.001,"wide\n3,4,"b"\n',
      'dashes for units': 'name,Lat,Lon,note\n,-,-,\nA,1250.5,0.25,a\nB,0.001,-1.5,b\nC,4,3,c\n',
      'degrees below the header': 'lat,lon\ndegrees_north,degrees_east\n1250.5,0.25\n0.001,-1.5\n4,3\n',
      'a repeated header': 'x,y\n0.25,1250.5\nx,y\n-1.5,0.001\n3,4\n',
      'a NumPy array': npyBytes(2, Float64Array.from(POINTS)),
    }),
  )('reads the same with %s', (_, contents) => expect(pointsIn(contents)).toEqual(POINTS));

  it.each([
    'Lat_deg,Lon_deg',
    'LAT (°N),LONG (°E)',
    'decimalLatitude,decimalLongitude',
    'station.lat,station.lng',
    'Lat N,Lon E',
    'POINT_Y,POINT_X',
    'UTM_Northing_m,UTM_Easting_m',
    'ycoord,xcoord',
    'Points:1,Points:0',
    'z_cm,x_cm',
    'y,x,velocity_x',
    'y,x,lat,lon',
  ])('puts x first under %s', (header) => {
    expect(pointsIn(`${header}\n${[1, 2, 3, 4].slice(0, header.split(',').length)}`)).toEqual([2, 1]);
  });

  it('parts numbers at a minus sign, in any row', () => {
    const text = '  1.250125E+03-5.000000E-01\n  5.0E-01 2.5E-01\n-100.25-200.50\n';
    expect(pointsIn(text)).toEqual([1250.125, -0.5, 0.5, 0.25, -100.25, -200.5]);
  });

  it('takes three decimals for decimals where nothing speaks against it', () => {
    expect(pointsIn('1.250 2.500\n0 3.125\n')).toEqual([1.25, 2.5, 0, 3.125]);
    expect(pointsIn('1.250;0.5\n500;3\n')).toEqual([1.25, 0.5, 500, 3]);
  });

  it.each([
    [
      '1250.1251234.500\n1.5 2.5\n3.5 4.5',
      ['line 1, "1250.1251234.500", is not like the rows below it, and is left out'],
    ],
    ['2\n1.5 2.5\n3.5 4.5\nEND', ['the text from line 4 is not a row, and is left out']],
  ])('says what it leaves out of %j', (text, omissions) => {
    expect(readTable(Buffer.from(text), '').omissions).toEqual(omissions);
  });

  it('reads whole numbers between commas as columns', () => expect(pointsIn('1,5\n2,7\n')).toEqual([1, 5, 2, 7]));

  it('reads lines that cross the pieces in which it decodes, and tells how far it has come', () => {
    const text = `é\r\n${'1.25000000000000000000000000,2.5000000000000000000000000000\r\n'.repeat(75_000)}`;
    const fractions: number[] = [];
    const { values } = readTable(Buffer.from(text), '', { onRead: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([expect.closeTo(0.92, 2), 1]);
    expect([values.length, new Set(values)]).toEqual([150_000, new Set([1.25, 2.5])]);
  });

  it('keeps a script’s count of lines and of columns', () => {
    const table = readTable(Buffer.from('7 7 7\nA 1 2\nB 3 4\n'), 'wells.txt', { skip: 1 });
    expect([...inFileOrder(table).values]).toEqual([NaN, 1, 2, NaN, 3, 4]);
  });

  it.each([
    ['x (km),depth/km,T [°C],q (m a.s.l.),lon (deg)\n1,2,3,4,5', ['km', 'km', '°C', '', '']],
    ['x y v\nkm (m) cm/yr\n1 2 3', ['km', 'm', 'cm/yr']],
    ['X (KM),Y（km）\n1,2', ['km', 'km']],
    ['x,y,kind\n1,2,3', ['', '', '']],
  ])('finds the units in %j', (text, units) => expect(readTable(Buffer.from(text), '').columnUnits).toEqual(units));

  it('says how it was read', () => {
    const table = readTable(Buffer.from('Wells\nname;x;Tiefe (m)\nA;1,5;2\n'), 'wells.csv');
    expect(table.reading.join(', ')).toBe(
      'UTF-8, separated by semicolons, decimal commas, header on line 2, numbers from line 3, 1 of 3 columns left out',
    );
    expect(['X', 'tiefe', '2'].map((name) => columnNamed(table, name))).toEqual([0, 1, 1]);
    expect(() => columnNamed(table, 'z')).toThrow('its columns are x, Tiefe (m)');
  });
});

describe('a table that is flawed or ambiguous', () => {
  it.each([
    ['x,y\n1,2\n3,four\n5,6', 'line 3 has "four" in column 2, where a number belongs'],
    ['O.5,2\n3,4\n5,6', 'line 1 has "O.5" in column 1'],
    ['n/a 2\n3 4\n5 6', 'line 1 has "n/a" in column 1'],
    ['x,y\n1,\n3,\n', 'line 2 has no value in column 2'],
    ['x (km),y (km),depth\n1 km,2,3\n4 km,5,6', 'line 2 has "1 km" in column 1'],
    ['1 2\n3\n5 6\n7 8', 'line 2 has 1 value, but other rows have 2'],
    ['1.5,2\n3,5,4\n5,6\n7,8', 'line 2 has 3 values, but other rows have 2'],
    ['1,2\nlower crust\n3,4', 'line 2 has "lower crust" among the rows'],
    ['1.5;2\n2,5;3', 'line 2 has "2,5", but line 1 has "1.5"'],
    ['1,234\t5\n2,500\t6', 'line 1 has "1,234", where the comma may mark decimals or thousands'],
    ['x;y\n1.250;2\n2.500;3\n500;4', 'line 2 has "1.250", where the point may mark decimals or thousands'],
    ['750\t2\n1.250\t3', 'line 2 has "1.250", where the point may'],
    ['750;2\n1,250;3', 'line 2 has "1,250", where the comma may'],
    ['x y\n4 0.5 1\n9 1.5 2', 'line 1 has 2 headings, but the rows have 3 values'],
    ['x,y,note\n1,2,"a\nb"\n3,four,c', 'line 4 has "four"'],
    ['1 2 3 4', 'no header that names x and y'],
    ['x,y\n', 'no rows of numbers'],
    ['\0\0\0\0\x01\x02', 'not a text file'],
  ])('%j is refused', (text, message) => expect(() => pointsIn(text)).toThrow(message));

  it('takes the decimal mark that it is given', () => {
    expect(pointsIn('1,234\t5\n2,500\t6', ',')).toEqual([1.234, 5, 2.5, 6]);
    expect(pointsIn('1,234\t5\n2,500\t6', '.')).toEqual([1234, 5, 2500, 6]);
    expect(pointsIn('1.234;5,5', ',')).toEqual([1234, 5.5]);
  });
});

it('does not take a first row that has lost a cell for a title', () => {
  expect(() => pointsIn('depth,heat\n0,\n1,4.25\n2,7.5\n')).toThrow('line 2 has no value');
});
