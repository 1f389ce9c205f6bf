import { earthRadius } from '@turf/helpers';
import { crsOf, metresPerUnit } from '../geojson/crs.js';
import type { GeoJSONInput } from '../geojson/from-geojson.js';
import { spaceOf } from '../network/space-of.js';
import type { Network } from '../network/types.js';
import { Workspace } from '../network/workspace.js';
import { compareChanges, type Result } from '../repairs/change.js';
import { NetmendError, quote, suggest } from '../support/errors.js';
import { checkOptions, type Rules, someGeoJSON } from '../support/options.js';
import { MAX_WIDTH } from './limits.js';
import { Rounds } from './rounds.js';
import { Ruler } from './shapes/ruler.js';
import { Exclusion } from './streets/exclusion.js';
import { NODE_RULES, type NodeOptions, openMap } from './streets/open-map.js';

export interface SimplifyOptions extends NodeOptions {
  /** Buildings, or other lines and polygons. A face that touches one is a real block, however small. */
  exclude?: GeoJSONInput;
  /** The widest median or island, in the network's unit. By default 30 m. The other sizes grow with it. */
  maxWidth?: number;
  /** The property with the road class, if it is not `highway`, `fclass` or `class`. With `false`, shape alone decides. */
  roadClass?: string | false;
}

const RULES: Rules<SimplifyOptions> = {
  exclude: someGeoJSON,
  maxWidth: {
    expected: 'a finite number above zero',
    accepts: (value) => Number.isFinite(value) && (value as number) > 0,
  },
  roadClass: { expected: 'a property name or false', accepts: (value) => value === false || typeof value === 'string' },
  ...NODE_RULES,
};

function rulerFor(network: Network, maxWidth: number | undefined): Ruler {
  const space = spaceOf(network);
  const members = network.getAttribute('foreign')?.members;
  if (maxWidth !== undefined) return new Ruler(space, () => MAX_WIDTH / maxWidth);
  if (space.name === 'geographic') return new Ruler(space, () => 1);
  // Web Mercator's metres are true only at the equator.
  if (crsOf(members)?.plan === 'EPSG:3857') return new Ruler(space, (y) => 1 / Math.cosh(y / earthRadius));
  const unit = metresPerUnit(members) ?? 1;
  return new Ruler(space, () => unit);
}

/** A misspelt name would silently make all roads alike. */
function checkRoadClass(network: Network, name: SimplifyOptions['roadClass']): void {
  if (typeof name !== 'string' || network.size === 0) return;
  const known = new Set<string>();
  network.forEachEdge((_edge, { properties }) => {
    for (const each in properties) known.add(each);
  });
  if (!known.has(name))
    throw new NetmendError(`\`roadClass\`: No line has the property ${quote(name)}.${suggest(name, known)}`);
}

/** Leaves one centre line for each street and one node for each junction. A second run changes nothing. */
export function simplify(network: Network, options: SimplifyOptions = {}): Result {
  checkOptions('simplify', options, RULES);
  const ruler = rulerFor(network, options.maxWidth);
  checkRoadClass(network, options.roadClass);
  const exclusion = new Exclusion(network, ruler, options.exclude);
  const { map, splits } = openMap(new Workspace(network), ruler, options);
  const rounds = new Rounds(map, exclusion);
  rounds.run();
  return { changes: splits.concat(rounds.changes).sort(compareChanges) };
}
