// A *skeleton* is what counts and components need of a task's lines: which nodes they join, and their lengths. A node
// has its degree in the whole network, so it lies on a border if the task's own lines have fewer ends there.

import { createHash } from 'node:crypto';
import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { reversedChange } from '../../repairs/flow/reversed.js';
import { IntList } from '../../support/int-list.js';
import type { Sections } from '../work/file.js';
import type { Member } from './context.js';

/** | x | y | storey | degree | */
export const NODE = 4;
/** | first source | from | to | directed | */
export const LINK = 4;
/** | second vertex | middle | whether drawn against its direction | */
export const COURSE = 5;

/** A number for what tells a node from the others in its place. */
export function storeyOf({ levels, nodeAttributes }: Workspace, node: NodeId): number {
  if (!levels.stacksNodes) return 0;
  const { level, z } = nodeAttributes[node];
  return createHash('sha1')
    .update(`${typeof level} ${level} ${z}`)
    .digest()
    .readUIntLE(0, 6);
}

export function degreesOf(workspace: Workspace): Int32Array {
  return new Int32Array(workspace.nodeKeys.length).map((_, node) => workspace.degree(node));
}

export class Skeleton {
  private readonly degrees: Int32Array;
  private readonly numbers: Int32Array;
  private readonly nodes: Float64Array;
  private readonly links: Int32Array;
  private readonly lengths: Float64Array;
  /** For each edge, the number of its sources and then those. */
  private readonly sources = new IntList();
  private courses = new Float64Array(0);
  private nodeCount = 0;

  constructor(workspace: Workspace, members: Member[], edges: Edge[], degrees: Int32Array) {
    this.degrees = degrees;
    this.numbers = new Int32Array(workspace.nodeKeys.length).fill(-1);
    this.nodes = new Float64Array(NODE * Math.min(this.numbers.length, 2 * edges.length));
    this.links = new Int32Array(LINK * edges.length);
    this.lengths = new Float64Array(edges.length);
    edges.forEach(({ source, target, directed, coordinates, attributes }, n) => {
      this.links[LINK * n] = members[attributes.sources[0]].source;
      this.links[LINK * n + 1] = this.addEnd(workspace, source, coordinates[0]);
      this.links[LINK * n + 2] = this.addEnd(workspace, target, coordinates[coordinates.length - 1]);
      this.links[LINK * n + 3] = Number(directed);
      this.lengths[n] = attributes.length;
      this.sources.push(attributes.sources.length);
      for (const each of attributes.sources) this.sources.push(members[each].source);
    });
  }

  /** What the search for lines against the flow needs besides. */
  addCourses({ space }: Workspace, edges: Edge[]): void {
    this.courses = new Float64Array(COURSE * edges.length);
    edges.forEach((edge, n) => {
      const [x, y] = edge.coordinates[1];
      this.courses.set([x, y, ...reversedChange(space, edge).at, Number(!!edge.attributes.reversed)], COURSE * n);
    });
  }

  numberOf(node: NodeId): number {
    return this.numbers[node];
  }

  sections(name: string): Sections {
    return {
      [`nodes ${name}`]: this.nodes.subarray(0, NODE * this.nodeCount),
      [`links ${name}`]: this.links,
      [`lengths ${name}`]: this.lengths,
      [`courses ${name}`]: this.courses,
      [`sources ${name}`]: this.sources.items.subarray(0, this.sources.length),
    };
  }

  private addEnd(workspace: Workspace, node: NodeId, at: number[]): number {
    const { numbers, nodes } = this;
    if (numbers[node] < 0) {
      numbers[node] = this.nodeCount++;
      nodes[NODE * numbers[node]] = at[0];
      nodes[NODE * numbers[node] + 1] = at[1];
      nodes[NODE * numbers[node] + 2] = storeyOf(workspace, node);
      nodes[NODE * numbers[node] + 3] = this.degrees[node];
    }
    // On the antimeridian, ends write one place in two ways.
    if (at[0] < nodes[NODE * numbers[node]]) nodes[NODE * numbers[node]] = at[0];
    return numbers[node];
  }
}
