// The formats beside GeoJSON. The first that recognises an input reads it. A format's code loads only when it is used.

import type { Format } from './format.js';

export const FORMATS: Format[] = [];

/** The format that an output's name asks for, or undefined for GeoJSON. */
export function formatNamed(path: string | undefined): Format | undefined {
  const name = path?.replace(/\.gz$/i, '') ?? '';
  return FORMATS.find(({ extension }) => extension.test(name));
}
