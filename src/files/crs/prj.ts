import type { CoordinateSystem } from '../../geojson/schema.js';
import type { InputFile } from '../input/input-file.js';
import { isPlaceholder, isWkt, systemFromWkt } from './index.js';

/** The system in the .prj beside a file: null if that does not tell, and undefined if there is none. */
export function readPrj(file: InputFile): CoordinateSystem | null | undefined {
  const wkt = file.sideFile('prj')?.toString().replaceAll('\0', '').trim();
  if (wkt === undefined) return undefined;
  if (isWkt(wkt)) return isPlaceholder(wkt) ? null : systemFromWkt(wkt);
  file.warn(`${file.name} has a .prj that is not well-known text, so its coordinate system is unknown.`);
  return null;
}
