// GDAL writes a layer with every kind of value, and says what it reads in ours.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { file, folder } from '../drivers/files.js';
import { hasGdal, run } from '../formats/judges.js';

export const gdal = hasGdal();

const SHAPES = {
  XY: ['LINESTRING (5e5 6e6,500100 6e6)', 'MULTILINESTRING ((500100 6e6,500100 6000100),(500200 6e6,500300 6e6))'],
  XYZ: ['LINESTRING Z (5e5 6e6 1,500100 6e6 2)', 'MULTILINESTRING Z ((5e5 6e6 3,5e5 6000100 4),(0 0 5,1 1 6))'],
  XYM: ['LINESTRING M (5e5 6e6 10,500100 6e6 20)', 'MULTILINESTRING M ((5e5 6e6 3,5e5 6000100 4),(0 0 5,1 1 6))'],
  XYZM: [
    'LINESTRING ZM (5e5 6e6 1 10,500100 6e6 2 20)',
    'MULTILINESTRING ZM ((5e5 6e6 3 7,5e5 6000100 4 8),(0 0 5 9,1 1 6 0))',
  ],
};
export const DIMENSIONS = Object.keys(SHAPES);

export const FIRST_LINE = {
  XY: [
    [5e5, 6e6],
    [500100, 6e6],
  ],
  XYZ: [
    [5e5, 6e6, 1],
    [500100, 6e6, 2],
  ],
  XYM: [
    [5e5, 6e6, 0, 10],
    [500100, 6e6, 0, 20],
  ],
  XYZM: [
    [5e5, 6e6, 1, 10],
    [500100, 6e6, 2, 20],
  ],
};

export function byGdal(name, dimensions = 'XY', ...options) {
  const [line, multi] = SHAPES[dimensions];
  const source = file(
    `WKT,name,big,n,x,ok,day,at
"${line}",Žižkova 東京,9007199254740993,1,2,1,2024-02-29,2024-02-29T12:34:56.789Z
"${multi}",007,-5,-2,3,0,1999-12-31,1999-12-31T23:00:00Z
,,,,,,,
`,
    'roads.csv',
  );
  writeFileSync(`${source}t`, 'WKT,String,Integer64,Integer,Real,Integer(Boolean),Date,DateTime');
  const path = join(folder(), name);
  const reading = ['-oo', 'KEEP_GEOM_COLUMNS=NO', '-oo', 'EMPTY_STRING_AS_NULL=YES', '-dim', dimensions];
  run('ogr2ogr', ...reading, '-a_srs', 'EPSG:25833', ...options, path, source);
  return path;
}

/** Each feature's fields, with their types and values, and its geometry. */
export function seenByGdal(path, ...words) {
  const lines = run('ogrinfo', '-al', '-q', ...words, path.endsWith('.zip') ? `/vsizip/${path}` : path).split('\n');
  return lines.filter((line) => /^ {2}\S/.test(line) && !line.includes('DBF_DATE')).map((line) => line.trim());
}

export const systemSeenByGdal = (path, form = 'epsg') => run('gdalsrsinfo', '-o', form, path).trim();
