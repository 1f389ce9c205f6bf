// Numbers that choose each line's colour.

import type { Edge, NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';
import { findComponents } from '../../repairs/components/components.js';
import { LINE_COLORS } from './palette.js';

/**
 * A tone for each edge, such that edges with a node in common differ. Where more lines meet than there are tones, the
 * busier of an edge's two nodes gives way, so the two lines at a false node always differ.
 */
export function touchingTones(workspace: Workspace): number[] {
  const count = LINE_COLORS.length;
  const takenAt = new Map<NodeId, number>();
  // Each edge starts its search at another tone, so that lines which only seem to touch mostly differ too.
  const freeTone = (taken: number, start: number): number | undefined => {
    for (let step = 0; step < count; step++)
      if (!(taken & (1 << ((start + step) % count)))) return (start + step) % count;
    return undefined;
  };
  return workspace.edges.map(({ source, target }, index) => {
    const atSource = takenAt.get(source) ?? 0;
    const atTarget = takenAt.get(target) ?? 0;
    const tone =
      freeTone(atSource | atTarget, index) ??
      freeTone(workspace.degree(source) < workspace.degree(target) ? atSource : atTarget, index) ??
      index % count;
    takenAt.set(source, atSource | (1 << tone));
    takenAt.set(target, atTarget | (1 << tone));
    return tone;
  });
}

/** The rank of each edge's component: 0 for the longest. */
export function componentRanks(workspace: Workspace): number[] {
  const rankOf = new Map<Edge, number>();
  findComponents(workspace).forEach(({ edges }, rank) => {
    for (const edge of edges) rankOf.set(edge, rank);
  });
  return workspace.edges.map((edge) => rankOf.get(edge) as number);
}
