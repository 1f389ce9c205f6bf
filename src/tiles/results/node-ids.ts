// The ids of the nodes of a tiled result: their numbers in the order of the output, or their points' names.

import { MultiGraph } from 'graphology';
import { FIRST_NODE_KEY } from '../../geojson/graph-builder.js';
import { type NodeName, nodeIds } from '../../geojson/points.js';
import type { Network } from '../../network/types.js';
import type { NodeRecord } from '../mend/lines.js';
import { valuesOf } from '../stitch/merge.js';
import type { StitchedNetwork } from '../stitch/network.js';
import { numberNodes } from '../stitch/numbers.js';

export class NodeIds {
  private readonly network: StitchedNetwork;
  private readonly chunks: number[];
  private readonly numbers: Int32Array[];
  private readonly idOfNumber: (number: number) => NodeName;

  constructor(network: StitchedNetwork, chunks: number[], property: string | undefined) {
    this.network = network;
    this.chunks = chunks;
    this.numbers = numberNodes(network, chunks);
    this.idOfNumber = property === undefined ? (number) => FIRST_NODE_KEY + number : this.named(property);
  }

  of(part: number, node: number): NodeName {
    return this.idOfNumber(this.numbers[part][node]);
  }

  /** Each node that the tasks described, once, with its number. */
  *records(): Generator<[NodeRecord, part: number, number: number]> {
    let last = -1;
    for (const [record, part] of valuesOf<NodeRecord>(this.network.parts, 'nodes', this.chunks)) {
      const number = this.numbers[part][record[0]];
      if (number > last) yield [record, part, number];
      last = Math.max(last, number);
    }
  }

  /** The library names the nodes of a graph that has only those with points, after one that stands for all the others. */
  private named(property: string): (number: number) => NodeName {
    const keyOf = (number: number): string => String(FIRST_NODE_KEY + number);
    const graph: Network = new MultiGraph();
    graph.addNode('others', { x: 0, y: 0 });
    for (const [[, , attributes], , number] of this.records())
      if (attributes.point) graph.addNode(keyOf(number), attributes);
    graph.setAttribute('hasPoints', graph.order > 1 || undefined);
    const idOf = nodeIds(graph, property);
    let next = idOf('others');
    if (typeof next === 'string') return (number) => idOf(keyOf(number));
    const firstFree = next;
    const ids = new Float64Array(this.network.counts.nodes);
    for (let number = 0; number < ids.length; number++) {
      const own = graph.hasNode(keyOf(number)) ? (idOf(keyOf(number)) as number) : firstFree;
      ids[number] = own < firstFree ? own : next++;
    }
    return (number) => ids[number];
  }
}
