import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { RowSplitter } from '../../../src/files/csv/rows.js';
import { writeWkb } from '../../../src/files/geometry/write-wkb.js';
import { writeFeatures } from '../../../src/files/index.js';
import { file, refusal } from '../drivers/files.js';
import { hasGdal, lineOf, load, loadText, run, save, withRows } from './judges.js';

const WKT = '"LINESTRING (0 0, 1.5 1)"';
const LINE = lineOf([0, 0], [1.5, 1]);
const HEX = writeWkb(LINE, { z: false, m: false }).toString('hex');
const csv = (content, options) => loadText(content, 'in.csv', options);
const beside = (path, extension) => path.replace(/csv$/, extension);

describe('the same table, as people save it', () => {
  const plain = `name,length,WKT\nÉglise,1234.5,${WKT}\nB,2,${WKT}\n`;
  const german = `name;length;WKT\nÉglise;1.234,5;${WKT}\nB;2;${WKT}\n`;
  test.for([
    ['plain', plain],
    ['with a byte-order mark and CRLF', `\ufeff${plain.replaceAll('\n', '\r\n')}`],
    ['with CR alone', plain.replaceAll('\n', '\r')],
    ['with no last line end', plain.trimEnd()],
    ['in UTF-16 with tabs', Buffer.from(`\ufeff${german.replaceAll(';', '\t')}`, 'utf16le')],
    ['in Windows-1252', Buffer.from(plain, 'latin1'), /Windows-1252/],
    ['in gzip', gzipSync(plain)],
    ['with semicolons and decimal commas', german],
    ['with bars, and WKT without quotes', german.replaceAll(';', '|').replaceAll('"', '')],
    ['with commas between thousands', plain.replace('1234.5', '"1,234.5"')],
    ['with spaces between thousands', german.replace('1.234', '1\u202f234')],
    ['with full-width digits', plain.replace('1234.5', '１２３４．５')],
    ["with Excel's first line", `sep=;\n${german}`],
    ['with a title', `Streets, as of May\n,,\nExported by,the council,\n${plain}`, /header at line 4/],
    ['with empty rows', `${plain.replace('\nB', '\n\n,,\n  \nB')},,\n`],
    ['with units', plain.replace('\n', '\n,[m],\n'), /line 2/],
    ['with a currency', plain.replace('\n', '\n-,€/m,\n'), /line 2/],
    ['with a total', `${plain}Total,1236.5,\n`, /line 4/],
    ["with psql's count", `${plain}(2 rows)\n`, /line 4/],
    ['with its header twice', plain.replace('\nB', '\nname,length,WKT\nB')],
    ['with a separator after each row', plain.replaceAll('\n', ',\n')],
    ['with spaces and zeros around cells', plain.replace('B,2,', ' B\0\0, 2 , ')],
    ['with hexadecimal WKB', plain.replaceAll(WKT, HEX.toUpperCase())],
    ["with PostgreSQL's bytes", plain.replaceAll(WKT, `\\x${HEX}`)],
    ['with GeoJSON', plain.replaceAll(WKT, `"${JSON.stringify(LINE).replaceAll('"', '""')}"`)],
    ['with any name for the geometry', plain.replace('WKT', 'Verlauf')],
  ])('%s', async ([, content, warning]) => {
    // The name does not help: the content must tell.
    const { rows, shapes, warnings } = await loadText(content, 'export.txt');
    expect(rows).toEqual([
      { name: 'Église', length: 1234.5 },
      { name: 'B', length: 2 },
    ]);
    expect(shapes).toEqual([LINE, LINE]);
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });
});

test.for([
  [',', ['1', '-2', ''], 'int32', [1, -2, null]],
  [',', ['1', '9007199254740993'], 'int64', [1, 9007199254740993n]],
  [',', ['1', '99999999999999999999'], 'text'],
  [',', ['0.5', '9007199254740993'], 'text'],
  [',', ['2.0', '1e-05', '1.5E9', 'NA', '#DIV/0!'], 'float64', [2, 1e-5, 1.5e9, null, null]],
  [',', ['01069', '10115'], 'text'],
  [',', ['+4930123', '5'], 'text'],
  [',', ['12E3', '5'], 'text'],
  [',', ['114 551', '120 300'], 'text'],
  [',', ['NA', 'None'], 'text'],
  [',', ['TRUE', 'false'], 'boolean', [true, false]],
  [',', ['T', 'F'], 'text'],
  [',', ['2024/02/29', '2024-1-5'], 'date', ['2024-02-29', '2024-01-05']],
  [',', ['2023-02-29'], 'text'],
  [',', ['01/02/2024'], 'text'],
  [',', ['2024-02-29 12:34:56.789+02'], 'datetime', ['2024-02-29T12:34:56.789+02:00']],
  [';', ['1,234', '2'], 'float64', [1.234, 2]],
  [';', ['1.234', '2'], 'float64', [1.234, 2]],
])('with %s, the cells %j are %s', async ([separator, cells, type, values = cells]) => {
  const { rows, types, warnings } = await csv(
    ['a', ...cells].map((cell, i) => cell + separator + (i ? WKT : 'WKT')).join('\n'),
  );
  expect([types.a, rows.map(({ a }) => a), warnings]).toEqual([type, values, []]);
});

test.for([
  [`a,WKT\n"1,234",${WKT}`, '1,234'],
  [`a,WKT\n"1,5",${WKT}`, '1,5'],
  [`a;b;WKT\n1.234;0,5;${WKT}`, '1.234'],
  [`a;b;WKT\n1,5;0.5;${WKT}`, '1,5'],
])('a number that can mean two things stays text, with a warning: %s', async ([content, a]) => {
  const { rows, warnings } = await csv(content);
  expect([rows[0].a, warnings]).toEqual([a, [expect.stringContaining(`"${a}" can mean more than one thing`)]]);
});

test('the last of many rows has its say in the type, and the first need no geometry', async () => {
  const { rows, shapes } = await csv(`a,path\n${'1,\n'.repeat(5000)}${`1,${WKT}\n`.repeat(3000)}1a,${WKT}\n`);
  expect([rows.length, rows[0], shapes[0], shapes[8000]]).toEqual([8001, { a: '1' }, null, LINE]);
});

test('"" is empty text, unless every cell is in quotes', async () => {
  expect((await csv(`a,b,WKT\n"",,${WKT}`)).rows).toEqual([{ a: '', b: null }]);
  expect((await csv(`"a","WKT"\n"",${WKT}`)).rows).toEqual([{ a: null }]);
});

test('every column keeps its values, whatever its name', async () => {
  const { rows, warnings } = await csv(`,a,a,__proto__,WKT\n0,1,2,3,${WKT}`);
  expect(Object.entries(rows[0]).join(' ')).toBe('field_1,0 a,1 a_2,2 __proto__,3');
  expect(warnings).toEqual([expect.stringContaining('two columns named "a"')]);
  expect((await csv(`x,${WKT}\ny,${WKT}\n`)).rows).toEqual([{ field_1: 'x' }, { field_1: 'y' }]);
});

test('of several geometry columns, the lines are taken, or the one that is named', async () => {
  const content = `mid,course\nPOINT (1 2),${WKT}`;
  expect(await csv(content)).toMatchObject({ rows: [{ mid: 'POINT (1 2)' }], shapes: [LINE], warnings: [] });
  for (const options of [{ layer: 'mid' }, { prefer: ['points'] }])
    expect((await csv(content, options)).shapes).toEqual([{ type: 'Point', coordinates: [1, 2] }]);
});

test('columns of x and y are points', async () => {
  expect(await csv('name;lat;lon\nMH1;52,5;13,25\n')).toMatchObject({
    rows: [{ name: 'MH1' }],
    shapes: [{ type: 'Point', coordinates: [13.25, 52.5] }],
  });
});

test('an SRID gives the coordinate system, and `encoding` the code page', async () => {
  const content = iconv.encode('name\tgeom\nТверская\tSRID=25833;LINESTRING(0 0,1.5 1)\n', 'cp1251');
  expect(await csv(content, { encoding: 'cp1251' })).toMatchObject({
    rows: [{ name: 'Тверская' }],
    shapes: [LINE],
    schema: { crs: { code: 'EPSG:25833' } },
  });
});

test('a .csvt gives the types, and loses no value that contradicts it', async () => {
  const path = file(`WKT;a;b;c\n${WKT};12;1,5;007\n${WKT};13;n.k.;8\n`, 'in.csv');
  writeFileSync(beside(path, 'csvt'), '"WKT","String(5)","Real(10.2)","Integer"\r\n');
  const { rows, schema, warnings } = await load(path);
  expect(rows).toEqual([
    { a: '12', b: 1.5, c: 7 },
    { a: '13', b: 'n.k.', c: 8 },
  ]);
  expect(schema.columns[1]).toEqual({ name: 'b', type: 'float64', width: 10, scale: 2 });
  expect(warnings).toEqual([expect.stringContaining('"n.k." at line 3')]);
  writeFileSync(beside(path, 'csvt'), 'WKT,String');
  expect(await load(path)).toMatchObject({ types: { a: 'int32' }, warnings: [expect.stringContaining('.csvt has 2')] });
});

test.for([
  ['a,b\n1,2\n', /no column of WKT.*"a, b"/],
  [`a,WKT\n1,${WKT}\n2,"LINESTRING (0 0, 1`, /cut off: a quote in the row at line 3/],
  [`WKT,a,b\n${WKT},1,2\n${WKT},1`, /cut off: line 3 has 2 of 3 cells/],
  [`a,WKT\n1,${HEX}\n2,${HEX.slice(0, -16)}`, /line 3, has WKB that is cut off/],
  [`a,WKT\n1,${WKT}\n2,LINESTRING (0 0, 1 1)\n`, /3 cells at line 3, but 2 columns.*needs quotes/],
  [`a,b,WKT\n1,2,${WKT}\n1,two\nlines,${WKT}\n`, /wrong column at line 4/],
  [`a,WKT\n"x\ny",${WKT}\n2,"LINESTRING (0 0, 1 x)"\n`, /line 4, has WKT with "x\)"/],
  [`a,WKT\n1,${WKT}\n${'\0'.repeat(512)}\n`, /zero bytes/],
  ['a|WKT\n1|SRID=4326;POINT(0 0)\n2|SRID=3857;POINT(0 0)\n', /line 3, has a second coordinate system/],
])('%j is refused', async ([content, message]) => {
  expect(await refusal(csv(content))).toMatch(message);
});

test('rows do not depend on where the text is divided', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', ',', '\n', '\r', ' '), minLength: 1 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 4 });
  const property = fc.property(table, fc.nat(), (cells, cut) => {
    const text = cells.map((row) => row.map((each) => `"${each.replaceAll('"', '""')}"`).join()).join('\r\n');
    const splitter = new RowSplitter(',');
    const at = cut % (text.length + 1);
    const rows = [...splitter.split(text.slice(0, at), false), ...splitter.split(text.slice(at), true)];
    expect(rows).toEqual(new RowSplitter(',').split(text, true));
    expect(rows.map((row) => row.cells)).toEqual(cells);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe('writing', () => {
  test('a formula stays text in a spreadsheet, and reads back as it was', async () => {
    const texts = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' =1', "'=1", "''=1", "'s-Hertogenbosch", '-1', 'a;=1'];
    const rows = texts.map((text) => ({ '=name': text, n: -1 }));
    const { path } = await save(withRows(rows), 'out.csv');
    const cells = new RowSplitter(',').split(readFileSync(path, 'utf8'), true).map((row) => row.cells[1]);
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual(['-1']);
    expect((await load(path)).rows).toEqual(rows);
  });

  test('any text and any number read back as they were', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1"\',;|\t\n\r =-#東😀'), maxLength: 6 });
    const row = fc.record({
      text: fc.option(fc.oneof(text, fc.constantFrom('NULL', '007', 'Total'))),
      real: fc.double({ noNaN: true }),
    });
    const rows = fc.sample(row, { seed: 1, numRuns: 1000 }).map(({ text, real }) => ({ text, real: real + 0 }));
    for (const name of ['out.csv', 'out.tsv.gz'])
      expect((await load((await save(withRows(rows), name)).path)).rows).toEqual(rows);
  });

  test('ids, lists, empty features and a property named WKT come back', async () => {
    const collection = withRows([
      { WKT: 'POINT (1 2)', list: [1, { big: 9007199254740993n }], at: '2024-01-01T00:00:00+00' },
      { WKT: null, list: null, at: null },
    ]);
    collection.features[0].id = 'way/1';
    collection.features[1].geometry = null;
    expect((await load((await save(collection, 'out.csv')).path)).features).toEqual(collection.features);
    for (const rows of [[], [{}]])
      expect((await load((await save(withRows(rows), 'out.csv')).path)).features).toEqual(withRows(rows).features);
  });

  test('a zero byte becomes a space, with a warning', async () => {
    const { path, warnings } = await save(withRows([{ a: '\0=1' }]), 'out.csv');
    expect(readFileSync(path, 'utf8')).toContain(",' =1");
    expect([(await load(path)).rows, warnings]).toEqual([[{ a: ' =1' }], [expect.stringContaining('zero bytes')]]);
  });

  test('an earlier .prj does not outlive its table', async () => {
    const { path } = await save(withRows([{}]), 'out.csv');
    expect((await load(path)).schema.crs.code).toBe('EPSG:4326');
    const planar = withRows([{}]);
    planar.features[0].geometry = lineOf([5e5, 5e6], [5e5, 6e6]);
    await writeFeatures(path, planar);
    expect(existsSync(beside(path, 'prj'))).toBe(false);
  });
});

describe.skipIf(!hasGdal())('GDAL', () => {
  const rows = [
    {
      name: 'Žižkova "třída", 東京',
      big: 9007199254740993n,
      n: -1,
      x: 2,
      ok: true,
      day: '2024-02-29',
      at: '2024-02-29T12:34:56.789Z',
    },
    { name: null, big: null, n: null, x: null, ok: null, day: null, at: null },
    { name: '007', big: 5, n: 3, x: 0.1, ok: false, day: '1999-12-31', at: '1999-12-31T23:00:00+02:00' },
  ];
  const collection = withRows(rows, { crs: { type: 'name', properties: { name: 'EPSG:25833' } } });
  for (const feature of collection.features)
    feature.geometry = lineOf([500000.25, 5500000, 1, 10], [500100, 5500000, 2, 20]);

  test('reads what we write', async () => {
    const report = run('ogrinfo', '-al', (await save(collection, 'out.csv')).path);
    for (const line of [
      'ID["EPSG",25833]',
      'name (String) = Žižkova "třída", 東京',
      'big (Integer64) = 9007199254740993',
      'x (Real) = 2',
      'ok (Integer(Boolean)) = 1',
      'ok (Integer(Boolean)) = 0',
      'day (Date) = 2024/02/29',
      'at (DateTime) = 2024/02/29 12:34:56.789+00',
      'at (DateTime) = 1999/12/31 23:00:00+02',
      'LINESTRING ZM (500000.25 5500000.0 1 10,500100 5500000 2 20)',
    ])
      expect(report).toContain(line);
  });

  test.for([
    ['CREATE_CSVT=YES', 'SEPARATOR=SEMICOLON', 'WRITE_BOM=YES'],
    ['CREATE_CSVT=YES', 'SEPARATOR=TAB', 'STRING_QUOTING=ALWAYS'],
  ])('writes what we read, with %s %s %s', async (options) => {
    const { path } = await save(collection, 'ours.csv');
    const theirs = join(dirname(path), 'theirs.csv');
    const creation = ['GEOMETRY=AS_WKT', ...options].flatMap((option) => ['-lco', option]);
    run('ogr2ogr', theirs, path, '-oo', 'KEEP_GEOM_COLUMNS=NO', '-oo', 'EMPTY_STRING_AS_NULL=YES', ...creation);
    const { features, schema, types } = await load(theirs);
    expect(features).toEqual(collection.features);
    expect(schema).toMatchObject({ z: true, m: true, crs: { code: 'EPSG:25833' } });
    expect(Object.values(types)).toEqual(['text', 'int64', 'int32', 'float64', 'boolean', 'date', 'datetime']);
  });

  test('takes every type of our .csvt, and a table of geometry alone, without complaint', async () => {
    const columns = [
      { name: 'a', type: 'binary' },
      { name: 'b', type: 'decimal', width: 30, scale: 2 },
      { name: 'c', type: 'json' },
    ];
    const row = { a: '00ff', b: '1234567890123456789012.50', c: ['x'] };
    const { path } = await save(withRows([row], { netmend: { columns } }), 'out.csv');
    expect((await load(path)).rows).toEqual([row]);
    expect(run('sh', '-c', 'ogrinfo -al "$0" 2>&1', path)).not.toMatch(/warning|error/i);
    expect(run('ogrinfo', '-al', (await save(withRows([{}]), 'out.csv')).path)).toContain('  LINESTRING (0 0,1.0 0.5)');
  });
});

test('lines without properties read back without a warning', async () => {
  const { shapes, rows, warnings } = await load((await save(withRows([{}]), 'bare.csv')).path);
  expect([shapes.length, rows, warnings]).toEqual([1, [{}], []]);
});

test.for(['$1250.5', '12 €', '5%', '(1)', '1-'])('%s among numbers keeps them text, with a warning', async (cell) => {
  const { rows, warnings } = await csv(`cost,note,WKT\n2,x,${WKT}\n${cell},${cell},${WKT}\n`);
  expect(rows.map(({ cost }) => cost)).toEqual(['2', cell]);
  expect(warnings).toEqual([expect.stringContaining(`"cost" read as text, since "${cell}" is no plain number`)]);
});
