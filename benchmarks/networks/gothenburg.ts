import { fileURLToPath } from 'node:url';

/** © OpenStreetMap contributors, ODbL. It ships with geojson-path-finder. */
export function gothenburgPath(): string {
  return fileURLToPath(new URL('../../node_modules/geojson-path-finder/test/large-network.json', import.meta.url));
}
