import type { Position } from 'geojson';
import type { NodeId } from '../../network/types.js';
import type { Workspace } from '../../network/workspace.js';

/** The nodes that no repair moves or removes: those at `keep`, and those that stand for a point. */
export function keptNodes(workspace: Workspace, keep: readonly Position[] = []): Set<NodeId> {
  const kept = new Set(keep.flatMap((at) => workspace.nodesAt(at)));
  if (!workspace.network.getAttribute('hasPoints')) return kept;
  workspace.nodeAttributes.forEach(({ point }, node) => {
    if (point && workspace.nodeKeys[node] !== undefined) kept.add(node);
  });
  return kept;
}
