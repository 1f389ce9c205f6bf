/** Whether a legacy `crs` member says no more than GeoJSON does without one: longitude and latitude on WGS 84. */
export function isDefaultCrs(crs: unknown): boolean {
  if (crs === undefined || crs === null) return true;
  const name = (crs as { properties?: { name?: unknown } }).properties?.name;
  return typeof name === 'string' && /(?:CRS:?84|EPSG\b.*\b4326)$/i.test(name);
}
