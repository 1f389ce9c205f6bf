import type { GeoJsonProperties, Position } from 'geojson';
import { fromGeoJSON, type Network } from '../../src/index.js';

/** Lines are written as `'x y, x y'`. */
export function networkOf(
  space: 'planar' | 'geographic',
  lines: string[],
  properties: GeoJsonProperties[] = [],
): Network {
  const features = lines.map((line, index) => ({
    type: 'Feature' as const,
    properties: properties[index] ?? null,
    geometry: {
      type: 'LineString' as const,
      coordinates: line.split(', ').map((pair): Position => pair.split(' ').map(Number)),
    },
  }));
  return fromGeoJSON(features, { space });
}

export const MARKUP = '</script><!--<script>window.broken = true</script><img src=x onerror="window.broken = true">';
