// Which of a file's layers is meant.

import { existsSync } from 'node:fs';
import { NetmendError, quote, suggest } from '../support/errors.js';

export type LayerKind = 'lines' | 'polygons' | 'points';

export interface Candidate {
  name: string;
  /** What else it answers to. */
  aliases?: string[];
  /** Called only when no layer is named, as it may have to look at the features. */
  kinds(): LayerKind[] | Promise<LayerKind[]>;
}

const MOST_LISTED = 40;

/** `city.gpkg:roads` is a layer of city.gpkg, unless a file has that very name. */
export function splitLayer<Path extends string | undefined>(given: Path): [path: Path | string, layer?: string] {
  const [, path, layer] = /^(.+?\.(?:gpkg|zip)):([^\0]+)$/i.exec(given ?? '') ?? [];
  return path && !existsSync(given as string) ? [path, layer] : [given];
}

export function kindsOf(geometryType: string): LayerKind[] {
  if (/polygon|surface|tin|triangle/i.test(geometryType.replace(/multi/i, ''))) return ['polygons'];
  return /line|curve|circular/i.test(geometryType) ? ['lines'] : /point/i.test(geometryType) ? ['points'] : [];
}

function listed(layers: Candidate[]): string {
  const names = layers.slice(0, MOST_LISTED).map(({ name }) => JSON.stringify(name));
  return names.join(', ') + (layers.length > MOST_LISTED ? ` and ${layers.length - MOST_LISTED} more` : '');
}

export function layersNamed<Layer extends Pick<Candidate, 'name' | 'aliases'>>(
  layers: Layer[],
  wanted: string,
): Layer[] {
  const exact = layers.filter(({ name }) => name === wanted);
  const answers = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase();
  return exact.length > 0 ? exact : layers.filter(({ name, aliases = [] }) => [name, ...aliases].some(answers));
}

export async function chooseLayer<Layer extends Candidate>(
  file: string,
  layers: Layer[],
  { layer, prefer = ['lines'] }: { layer?: string; prefer?: readonly LayerKind[] },
): Promise<Layer> {
  if (layers.length === 0) throw new NetmendError(`${file} has no layer of features.`);
  if (layer !== undefined) {
    const named = layersNamed(layers, layer);
    if (named.length === 1) return named[0];
    if (named.length > 1)
      throw new NetmendError(`${file} has several layers that ${quote(layer)} fits: ${listed(named)}.`);
    const names = layers.map(({ name }) => name);
    throw new NetmendError(`${file} has no layer ${quote(layer)}. It has ${listed(layers)}.${suggest(layer, names)}`);
  }
  if (layers.length === 1) return layers[0];
  const kinds: LayerKind[][] = [];
  for (const each of layers) kinds.push(await each.kinds());
  for (const kind of prefer) {
    const fitting = layers.filter((_, i) => kinds[i].includes(kind));
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) {
      throw new NetmendError(
        `${file} has ${fitting.length} layers of ${kind}: ${listed(fitting)}. Name one with \`layer\`.`,
      );
    }
  }
  throw new NetmendError(
    `${file} has no layer of ${prefer.join(' or ')}, but ${listed(layers)}. Name one with \`layer\`.`,
  );
}
