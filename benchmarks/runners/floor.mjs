// The least that any tool on graphology must do: parse, fill a bare multigraph, write. It repairs nothing.
import { readFileSync, writeFileSync } from 'node:fs';
import { MultiUndirectedGraph } from 'graphology';

const [input, output] = process.argv.slice(2);
const collection = JSON.parse(readFileSync(input, 'utf8'));
const graph = new MultiUndirectedGraph();
const keys = new Map();

function nodeAt([x, y]) {
  const place = `${x},${y}`;
  let key = keys.get(place);
  if (key === undefined) {
    key = graph.addNode(keys.size, { x, y });
    keys.set(place, key);
  }
  return key;
}

for (const { geometry, properties } of collection.features) {
  const lines =
    geometry?.type === 'LineString'
      ? [geometry.coordinates]
      : geometry?.type === 'MultiLineString'
        ? geometry.coordinates
        : [];
  for (const coordinates of lines) {
    graph.addEdgeWithKey(graph.size, nodeAt(coordinates[0]), nodeAt(coordinates.at(-1)), { coordinates, properties });
  }
}
const features = graph.mapEdges((_key, { coordinates, properties }) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates },
}));
writeFileSync(output, JSON.stringify({ ...collection, features }));
