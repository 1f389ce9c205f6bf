import { sourcesOf } from '../../network/merge.js';
import { semanticsOf } from '../../network/space-of.js';
import type { Edge, NodeId } from '../../network/types.js';
import { numberIn, own, type Properties, put, writtenLike } from '../../properties/values.js';
import { compareLines } from '../shapes/course.js';
import type { StreetMap } from '../streets/street-map.js';

/** Adds shares of the edges' totals to `properties`, and says whether there were any. */
export function addTotals(names: string[], properties: Properties, parts: { edge: Edge; share: number }[]): boolean {
  let added = false;
  for (const name of names) {
    for (const { edge, share } of parts) {
      const value = own(edge.attributes.properties, name);
      if (Number.isNaN(numberIn(value))) continue;
      put(properties, name, writtenLike(value, (numberIn(own(properties, name)) || 0) + share * numberIn(value)));
      added = true;
    }
  }
  return added;
}

/** The totals of lines that have gone, such as the homes along them, pass to the best road at the nodes that are left. */
export function bequeathTotals(map: StreetMap, gone: Edge[], nodes: NodeId[]): void {
  const { network } = map.workspace;
  const { totals } = semanticsOf(network).roles;
  if (totals.length === 0) return;
  const [heir] = nodes
    .flatMap((node) => map.edgesAt(node))
    .sort((a, b) => map.classOf(a).rank - map.classOf(b).rank || compareLines(a.coordinates, b.coordinates));
  const properties = { ...heir?.attributes.properties };
  const parts = gone.map((edge) => ({ edge, share: 1 }));
  if (!heir || !addTotals(totals, properties, parts)) return;
  const { id, origin, sources } = heir.attributes;
  if (id !== undefined) network.setEdgeAttribute(heir.key, 'origin', origin ?? sources[0]);
  network.mergeEdgeAttributes(heir.key, { properties, sources: sourcesOf([heir, ...gone]) });
}
