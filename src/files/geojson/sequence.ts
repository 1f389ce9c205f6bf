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

export class RecordJoiner {
  private readonly systems = new Set<string>();
  private first: Members | undefined;
  private firstIsOpen = false;
  private crs: unknown;
  private records = 0;

  constructor(private readonly name: string) {}

  /** The features of a record. One that is `open` comes again, with the features and members that follow. */
  add(record: unknown, open = false): unknown[] {
    const object = (record ?? {}) as Members;
    const isCollection = (open || object.type === 'FeatureCollection') && Array.isArray(object.features);
    // A feature without a crs may rely on another record's. A collection speaks for itself.
    if ((isCollection && !open) || object.crs) this.systems.add(crsName(object.crs));
    if (this.systems.size > 1) {
      const [first, second] = [...this.systems].map((system) => system.slice(0, 200));
      throw new NetmendError(
        `${this.name} mixes coordinate systems: ${first} and ${second}. Bring its parts into one with ogr2ogr -t_srs.`,
      );
    }
    this.crs ||= object.crs;
    if (!open) this.records++;
    if (!isCollection) return Array.isArray(record) ? record.map(asFeature) : [asFeature(record)];
    const { features, ...others } = object;
    if (!this.first || this.firstIsOpen) [this.first, this.firstIsOpen] = [others, open];
    return features as unknown[];
  }

  /** Undefined where there is nothing to keep. */
  members(): Members | undefined {
    if (!this.first && !this.crs) return undefined;
    const members: Members = { type: 'FeatureCollection', ...this.first, ...(this.crs ? { crs: this.crs } : {}) };
    // The box of one collection does not hold the others.
    if (this.records > 1) delete members.bbox;
    return members;
  }
}

export function joinRecords(records: unknown[], name: string): unknown {
  const joiner = new RecordJoiner(name);
  const features = records.flatMap((record) => joiner.add(record));
  const members = joiner.members();
  return members ? { ...members, features } : features;
}
