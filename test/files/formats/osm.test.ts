import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../benchmarks/networks/random.js';
import { NodeStore } from '../../../src/files/osm/node-store.js';
import { XmlScanner } from '../../../src/files/osm/xml-scanner.js';
import { file, refusal } from '../drivers/files.js';
import { hasOsmium, lineOf, load, loadText, osmNode, osmWay, osmXml, run } from './judges.js';
import { blob, blockOf, pbfOf } from './pbf-files.js';

const FAR = 12_000_000_001;
const nodes = [
  osmNode(1, -70.6, -33.9),
  osmNode(2, -70.6000001, -33.8),
  osmNode(3, 179.9999999, 0),
  osmNode(FAR, 0, 90),
];
const [A, B, C, D] = [
  [-70.6, -33.9],
  [-70.6000001, -33.8],
  [179.9999999, 0],
  [0, 90],
];
const tags = { highway: 'primary', name: 'Ñuñoa & "東京"\n😀', layer: '-1', ['__proto__']: 'x' };
const ways = [osmWay(10, [1, 2, FAR], tags), osmWay(11, [2, 3], { railway: 'tram' }), osmWay(12, [1, 2, 3, 1])];
const expected = [
  { type: 'Feature', id: 10, properties: tags, geometry: lineOf(A, B, D) },
  { type: 'Feature', id: 12, properties: { highway: 'path' }, geometry: lineOf(A, B, C, A) },
];
const town = osmXml([...nodes, ...ways]);
const xml = (content, options) => loadText(content, 'map', options);

test.for([
  ['in order', town],
  ['with the ways first, as Overpass gives them', osmXml([...ways, ...nodes.toReversed()])],
  ['with nodes between the ways', osmXml([nodes[3], nodes[1], nodes[0], ways[0], nodes[2], ways[1], ways[2]])],
  ['in gzip', gzipSync(town)],
  ['in UTF-16', Buffer.from(`\ufeff${town.replace('UTF-8', 'UTF-16')}`, 'utf16le')],
  ['after an empty line, with a comment', `\n${town.replace('<osm', '<!-- <way/> -->\n<osm')}`],
  [
    'with a relation',
    osmXml([...nodes, ...ways, '<relation id="1"><member type="way" ref="10"/><tag k="highway" v="x"/></relation>']),
  ],
  [
    'with what a JOSM user deleted',
    osmXml([...nodes, ...ways, osmWay(-5, [1, 2]).replace('<way', '<way action="delete"')]),
  ],
])('XML %s', async ([, content]) => {
  const { features, schema, warnings } = await xml(content);
  expect(features).toEqual(expected);
  expect([schema.profile, schema.crs.code, warnings]).toEqual(['osm', 'EPSG:4326', []]);
});

test('XML in the encoding that it declares, and with the places on the ways', async () => {
  const way =
    '<way id="1"><bounds/><nd ref="5" lat="1" lon="2"/><nd ref="6" lat="3" lon="4"/><tag k="highway" v="\xb3"/></way>';
  const { rows, shapes } = await xml(Buffer.from(osmXml([way]).replace('UTF-8', 'ISO-8859-2'), 'latin1'));
  expect([rows, shapes]).toEqual([[{ highway: 'ł' }], [lineOf([2, 1], [4, 3])]]);
});

test('XML does not depend on where the text is divided', () => {
  const text = `<?x ?><!DOCTYPE a><a k = 'x>"&#x1F600;&lt;\r\n'><!-- <b> --><b\nk="&amp;amp;"/>some text<![CDATA[<c>]]></a >`;
  for (let cut = 0; cut <= text.length; cut++) {
    const seen = [];
    const scanner = new XmlScanner({
      open: (name) => seen.push(name, scanner.attribute('k'), scanner.line),
      close: () => seen.push('/'),
      text: (words) => seen.push(words),
    });
    for (const piece of [text.slice(0, cut), text.slice(cut)]) scanner.write(piece);
    scanner.end();
    expect(seen).toEqual(['a', 'x>"😀< ', 1, 'b', '&amp;', 2, '/', 'some text', '/']);
  }
});

test('`ways` chooses by key, or by key and value', async () => {
  const ids = async (ways) => (await xml(town, { ways })).features.map(({ id }) => id);
  expect(await ids('railway')).toEqual([11]);
  expect(await ids(['highway=path', 'railway'])).toEqual([11, 12]);
  expect((await xml(town, { ways: 'constructor' })).warnings).toEqual([expect.stringContaining('no way with the tag')]);
});

test('a way with missing nodes keeps its known stretches, and no line bridges the gap', async () => {
  const cut = [osmWay(1, [1, 2]), osmWay(2, [1, 2, 99, 3, FAR, 98, 1]), osmWay(3, [99, 2, 3]), osmWay(4, [1, 99, 2])];
  const { shapes, warnings } = await xml(osmXml([...nodes, ...cut]));
  const parts = [
    [A, B],
    [C, D],
  ];
  expect(shapes).toEqual([lineOf(A, B), { type: 'MultiLineString', coordinates: parts }, lineOf(B, C)]);
  expect(warnings).toEqual([expect.stringContaining('2 ways (the first is 2)'), expect.stringContaining('1 way (4)')]);
});

test.for([
  ['is cut off', town.slice(0, -8), /cut off or damaged at line 9: it ends within <osm>/],
  ['has lost a bracket', town.replace('<way', 'way'), /line 7: "way id=.* is no element/],
  ['has a bare ampersand', town.replace('&#38;', '&'), /"&" is no known entity/],
  ['closes the wrong element', town.replace('</way>', '</node>'), /"<.node>" closes <way>/],
  ['has no nodes', osmXml(ways), /not their nodes.*out geom/],
  [
    'timed out',
    osmXml([...nodes, ways[0], '<remark> runtime error: Query timed out </remark>']),
    /incomplete.*timed out/,
  ],
  ['is a history', osmXml([...nodes, ways[0], ways[0].replace('version="1"', 'version="2"')]), /time-filter/],
  ['is off the earth', osmXml([osmNode(1, 0, 91)]), /line 3: node 1 has no valid longitude/],
  ['has a bad reference', osmXml([osmWay(1, [1, ''])]), /"" is no id/],
  [
    'defines entities',
    osmXml([osmWay(1, [1, 2]).replace('path', '&a;')]).replace('<osm', '<!DOCTYPE osm [<!ENTITY a "b">]><osm'),
    /defines entities/,
  ],
  ['nests without end', `<osm>${'<a>'.repeat(1000)}`, /more than 256 deep/],
])('XML that %s is refused', async ([, content, message]) => {
  expect(await refusal(xml(content))).toMatch(message);
});

describe('PBF', () => {
  const block = blockOf({ granularity: 1000, offset: 500 });

  test('applies the scale and offset of a block', async () => {
    expect((await xml(pbfOf(blob('OSMData', block)))).shapes).toEqual([
      lineOf([0.0000015, 0.0000025], [0.0000035, 0.0000045]),
    ]);
  });

  test.for([
    ['is cut off', pbfOf(blob('OSMData', block)).subarray(0, -3), /cut off/],
    ['claims a huge block', pbfOf(blob('OSMData', block, 2 ** 30)), /above 32 MiB/],
    ['unpacks to more than it says', pbfOf(blob('OSMData', Buffer.alloc(2 ** 20), 10)), /cannot be unpacked/],
    ['is a bomb', pbfOf(blob('OSMData', Buffer.alloc(2 ** 25))), /more than 500 times/],
    ['needs an unknown feature', blob('OSMHeader', Buffer.from('\x22\x05Magic')), /knows "Magic"/],
  ])('that %s is refused', async ([, content, message]) => {
    expect(await refusal(xml(content))).toMatch(message);
  });
});

describe.skipIf(!hasOsmium())('osmium', () => {
  const converted = (command, format, content = town) => {
    const source = file(content, 'in.osm');
    run('osmium', command, source, '-f', format, '-o', `${source}.${format.split(',')[0]}`);
    return `${source}.${format.split(',')[0]}`;
  };

  test.for([
    ['cat', 'pbf'],
    ['cat', 'pbf,pbf_dense_nodes=false,pbf_compression=none'],
    ['cat', 'pbf,pbf_compression=lz4,add_metadata=false'],
    ['cat', 'osm'],
    ['add-locations-to-ways', 'pbf'],
    ['add-locations-to-ways', 'osm'],
  ])('%s writes %s that we read', async ([command, format]) => {
    expect((await load(converted(command, format))).features).toEqual(expected);
  });

  test('marks a history, which is refused', async () => {
    expect(await refusal(load(converted('cat', 'osh.pbf')))).toMatch(/time-filter/);
  });

  test('exports the same lines from a file of many blocks', async () => {
    const random = seeded(1);
    const count = 20_000;
    const degrees = (range) => ((random() - 0.5) * range).toFixed(7);
    const many = Array.from({ length: count }, (_, i) => osmNode(i + 1, degrees(360), degrees(180)));
    for (let id = 1; id <= 9000; id++)
      many.push(osmWay(id, [id, count - Math.floor(random() * 9000)], { highway: `${id % 7}` }));
    const path = converted('cat', 'pbf', osmXml(many));
    run('osmium', 'export', path, '-o', `${path}.geojson`);
    const theirs = JSON.parse(readFileSync(`${path}.geojson`, 'utf8')).features;
    const { rows, shapes } = await load(path);
    expect(theirs).toHaveLength(9000);
    expect(JSON.stringify([rows, shapes])).toBe(
      JSON.stringify([theirs.map((f) => f.properties), theirs.map((f) => f.geometry)]),
    );
  });
});

test.for(['sorted', 'shuffled'])('%s nodes are found on disk once they outgrow the memory', (order) => {
  const random = seeded(1);
  const ids = Array.from({ length: 3000 }, (_, i) => (i - 100) * 5e6);
  if (order === 'shuffled') ids.sort(() => random() - 0.5);
  const store = new NodeStore(2);
  for (const id of ids) store.add(id, id / 5e6, -id / 5e6 + 1);
  expect(store.onDisk).toBe(true);
  expect(ids.map((id) => store.positionOf(id))).toEqual(ids.map((id) => [id / 5e6 / 1e7, (1 - id / 5e6) / 1e7]));
  expect([...ids.map((id) => id + 1), -1e12, NaN].filter((id) => store.positionOf(id))).toEqual([]);
  store.close();
});
