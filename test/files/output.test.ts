import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Feature, FeatureCollection } from 'geojson';
import { describe, expect, test } from 'vitest';
import { inBatches } from '../../src/files/batches.js';
import { streamChunks, toJSONText } from '../../src/files/geojson/serialize.js';
import { writeFeatures } from '../../src/files/index.js';
import { checkOutputPaths, writeOutputs } from '../../src/files/output/write.js';
import { checkOutputs } from '../../src/files/write-features.js';
import { collection, file, folder, hasGdal, line, NO_GDAL, read } from './drivers/files.js';

const type = 'FeatureCollection';
const [a, b] = [line('é🚲'), line('b', 2)];
async function print(members, features, path?) {
  let text = '';
  for await (const chunk of streamChunks(members, inBatches(features), path)) text += chunk;
  return text;
}

describe('text', () => {
  test.each([0, 1, 200, 401])('a collection of %i features', async (count) => {
    const features = Array.from({ length: count }, (_, i) => line('a', i));
    expect(await print({ type, name: 'n' }, features)).toBe(`${JSON.stringify({ type, name: 'n', features })}\n`);
  });

  test('features are taken as they are needed', async () => {
    function* endless(): Generator<Feature> {
      for (;;) yield a;
    }
    const chunks = streamChunks({ type }, inBatches(endless()))[Symbol.asyncIterator]();
    const [head, first] = [(await chunks.next()).value, (await chunks.next()).value];
    expect(JSON.parse(`${head}${first}]}`).features[0]).toEqual(a);
  });

  test('bigints come out as numbers, and strings as strings', () => {
    expect(toJSONText({ a: [-(2n ** 64n)], b: '18446744073709551616' })).toBe(
      '{"a":[-18446744073709551616],"b":"18446744073709551616"}',
    );
    expect(() => JSON.stringify(1n)).toThrow(TypeError);
  });

  test('the name picks a sequence, unless the crs would be lost', async () => {
    const [first, second] = [a, b].map((feature) => `${JSON.stringify(feature)}\n`);
    const named = (name: string): object => ({ type: 'name', properties: { name } });
    expect(await print({ type }, [a, b], 'a.ndjson')).toBe(first + second);
    expect(await print({ type, crs: named('urn:ogc:def:crs:OGC:1.3:CRS84') }, [a, b], 'a.geojsonl.gz')).toBe(
      first + second,
    );
    expect(await print({ type }, [a, b], 'a.geojsons')).toBe(`\x1e${first}\x1e${second}`);
    const crs = named('EPSG:32633');
    expect(JSON.parse(await print({ type, crs }, [a, b], 'a.ndjson'))).toEqual({ ...collection(a, b), crs });
  });

  test.for(['out.geojson', 'out.geojsonl', 'out.geojsons'])('ogrinfo reads %s', async (name, { skip }) => {
    skip(!hasGdal, NO_GDAL);
    const input = JSON.stringify(collection(a, b)).replace('"name":"b"', '"width":NaN,"ref":9007199254740993');
    const { features } = (await read(input)).value as FeatureCollection;
    const path = join(folder(), name);
    await writeFeatures(path, { type, features });
    const report = execFileSync('ogrinfo', ['-al', path], { encoding: 'utf8' });
    for (const part of ['Feature Count: 2', '= é🚲', '= 9007199254740993', '= (null)']) expect(report).toContain(part);
  });
});

describe('files', () => {
  test('a replaced file keeps its mode, and nothing is left beside it', async () => {
    const path = file('old');
    chmodSync(path, 0o640);
    await writeOutputs([{ path, chunks: ['n', '', 'éw 🚲'] }]);
    expect(readFileSync(path, 'utf8')).toBe('néw 🚲');
    expect(statSync(path).mode & 0o777).toBe(0o640);
    expect(readdirSync(dirname(path))).toEqual(['in.geojson']);
  });

  test.each(['in.geojson', 'not-yet.geojson'])('a link to %s is written through', async (target) => {
    const here = dirname(file('old'));
    symlinkSync(target, join(here, 'link'));
    await writeOutputs([{ path: join(here, 'link'), chunks: ['new'] }]);
    expect(lstatSync(join(here, 'link')).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(here, target), 'utf8')).toBe('new');
  });

  test('a name in .gz is packed', async () => {
    const path = join(folder(), 'out.geojson.gz');
    await writeOutputs([{ path, chunks: ['é', 'b'] }]);
    expect(gunzipSync(readFileSync(path)).toString()).toBe('éb');
  });

  test.each(['second.json', 'second.json.gz'])('a failure in %s leaves the first output as it was', async (name) => {
    const path = file('old');
    function* failing(): Generator<string> {
      yield 'half';
      throw new Error('failed');
    }
    const outputs = [
      { path, chunks: ['new'] },
      { path: join(dirname(path), name), chunks: failing() },
    ];
    await expect(writeOutputs(outputs)).rejects.toThrow('failed');
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(dirname(path))).toEqual(['in.geojson']);
  });

  test('bad paths are refused early', () => {
    const path = file('old');
    const here = dirname(path);
    symlinkSync(path, join(here, 'link'));
    expect(() => checkOutputPaths([join(here, 'no', 'out.json')])).toThrow('its folder does not exist');
    expect(() => checkOutputPaths([here])).toThrow('names a folder');
    expect(() => checkOutputPaths([''])).toThrow('is empty');
    expect(() => checkOutputs([join(here, 'out.fgb')])).toThrow('ogr2ogr');
    expect(() => checkOutputPaths([path, join(here, 'link')])).toThrow('two outputs');
    expect(() => checkOutputPaths(['-', '/dev/stdout'])).toThrow('two outputs');
    expect(() => checkOutputPaths([path, '-', '/dev/null', '/dev/null'])).not.toThrow();
  });
});
