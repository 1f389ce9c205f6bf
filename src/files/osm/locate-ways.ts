// A way lists the ids of its nodes, which lie elsewhere in the file: before it, after it, or nowhere.
//
// One pass stores the nodes, and gives ways as lines for as long as all their nodes are known. From the first way
// that must wait, the rest are left to a second pass. So the lines always come in the order of the file.

import type { Position } from 'geojson';
import type { Scan, Way } from './elements.js';
import type { NodeStore } from './node-store.js';

export interface LocatedWay {
  way: Way;
  /** The runs of two or more known nodes. */
  stretches: Position[][];
  whole: boolean;
}

function locate(way: Way, nodes: NodeStore): LocatedWay {
  const positions = way.nodes.map((id, index) => way.positions?.[index] ?? nodes.positionOf(id));
  if (!positions.includes(undefined))
    return { way, stretches: positions.length > 1 ? [positions as Position[]] : [], whole: true };
  const runs: Position[][] = [[]];
  for (const position of positions) {
    if (position) runs[runs.length - 1].push(position);
    else runs.push([]);
  }
  return { way, stretches: runs.filter((run) => run.length > 1), whole: false };
}

export async function* locateWays(
  scan: Scan,
  isChosen: (way: Way) => boolean,
  nodes: NodeStore,
): AsyncGenerator<LocatedWay[]> {
  let waiting = false;
  let given = 0;

  function onNode(id: number, x: number, y: number): void {
    // Where nodes and ways alternate, looking each way up at once would sort the nodes again and again.
    if (given > 0) waiting = true;
    nodes.add(id, x, y);
  }

  for await (const ways of scan(onNode)) {
    const ready: LocatedWay[] = [];
    for (const way of ways) {
      if (waiting || !isChosen(way)) continue;
      const located = locate(way, nodes);
      if (located.whole) ready.push(located);
      else waiting = true;
    }
    given += ready.length;
    yield ready;
  }
  if (!waiting) return;
  for await (const ways of scan())
    yield ways.filter((way) => isChosen(way) && given-- <= 0).map((way) => locate(way, nodes));
}
