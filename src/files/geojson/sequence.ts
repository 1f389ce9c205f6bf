// Makes one document of the records of a sequence: features, geometries, arrays of them or whole collections.

import { NetmendError } from '../../support/errors.js';
import { isDefaultCrs } from './default-crs.js';
import { toJSONText } from './json-text.js';

type Members = Record<string, unknown>;

const GEOMETRY = /^(?:(?:Multi)?(?:Point|LineString|Polygon)|GeometryCollection)$/;

/** What is no geometry is left as it is, for the check of the GeoJSON to judge. */
function asFeature(record: unknown): unknown {
  const type = (record as Members | null)?.type;
  return typeof type === 'string' && GEOMETRY.test(type)
    ? { type: 'Feature', properties: {}, geometry: record }
    : record;
}

function crsName(crs: unknown): string {
  return isDefaultCrs(crs) ? 'longitude and latitude' : toJSONText(crs);
}

export function joinRecords(records: unknown[], name: string): unknown {
  const features: unknown[] = [];
  const systems = new Set<string>();
  let members: Members | undefined;
  let crs: unknown;
  for (const record of records) {
    const object = (record ?? {}) as Members;
    const isCollection = object.type === 'FeatureCollection' && Array.isArray(object.features);
    // A feature without a crs may rely on another record's. A collection speaks for itself.
    if (isCollection || object.crs) systems.add(crsName(object.crs));
    crs ||= object.crs;
    if (isCollection) {
      // The box of one collection does not hold the others.
      const { features: own, bbox: _, ...others } = object;
      members ??= others;
      for (const feature of own as unknown[]) features.push(feature);
    } else if (Array.isArray(record)) {
      for (const item of record) features.push(asFeature(item));
    } else {
      features.push(asFeature(record));
    }
  }
  if (systems.size > 1) {
    const [first, second] = [...systems].map((system) => system.slice(0, 200));
    throw new NetmendError(
      `${name} mixes coordinate systems: ${first} and ${second}. Bring its parts into one with ogr2ogr -t_srs.`,
    );
  }
  if (!members && !crs) return features;
  return { type: 'FeatureCollection', ...members, ...(crs ? { crs } : {}), features };
}
