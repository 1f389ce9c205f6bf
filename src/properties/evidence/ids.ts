// Keys and edit dates say nothing about the line itself.

import { distinctShare, plainName, type Sample, valuesOf } from './sample.js';

/** What a database writes by itself. */
const BOOKKEEPING =
  /^(objectid\d?|oid|fid\d?|ogcfid|gid|globalid|osmid|osmwayid|(created?|creation|(last)?(edit|edited|update|updated|modified))(date|user|at|on|by|time))$/;
/** These may also name a whole street or route. */
const KEY = /^(id|uid|uuid|guid|comid|tlid|toid|(seg|segment|link|edge|arc|line|pipe|asset|facility|feature|way)id)$/;
const ANY_ID = /(^|[^a-zA-Z])(id|ID|Id)$|[a-z](Id|ID)$/;
/** Fewer lines than this may all differ by chance. */
const ENOUGH_LINES = 30;
/** OSMnx's numbers for parallel edges, its mark on the edge that runs against its way, and its copies of u and v. */
const OSMNX = ['key', 'reversed', 'from', 'to'];

export function recogniseIds(sample: Sample, isOsmnx: boolean): string[] {
  return sample.names.filter((name) => {
    const plain = plainName(name);
    if (BOOKKEEPING.test(plain) || (isOsmnx && OSMNX.includes(name))) return true;
    if (!KEY.test(plain) && !ANY_ID.test(name)) return false;
    const values = valuesOf(sample, name);
    if (KEY.test(plain)) return values.length > 1 && distinctShare(values) >= 0.9;
    return values.length >= ENOUGH_LINES && distinctShare(values) >= 0.99;
  });
}
