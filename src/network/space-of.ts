import { type Space, spaces } from '../geometry/space.js';
import { PLAIN, type Semantics, semanticsFor } from '../properties/meaning.js';
import { PROFILES, type Profile } from '../properties/profiles.js';
import { NetmendError, quote } from '../support/errors.js';
import { type EdgeAttributes, FORMAT, type Network } from './types.js';

/** The space of a network. Every public function starts here, so this also refuses what is no network. */
export function spaceOf(network: Network): Space {
  if (typeof network?.getAttribute !== 'function') {
    throw new NetmendError(`Expected a network, not ${quote(network)}. Read GeoJSON with fromGeoJSON first.`);
  }
  const { space, format } = network.getAttributes();
  if (format > FORMAT) {
    throw new NetmendError(`This graph has format ${quote(format)}, from a newer netmend. This one reads ${FORMAT}.`);
  }
  if (!Object.hasOwn(spaces, space)) {
    throw new NetmendError('This graph has no "space" attribute, so it was not made by fromGeoJSON.');
  }
  if (!network.multi || !network.allowSelfLoops) {
    throw new NetmendError('A network must be a multigraph that allows self-loops. Import it with MultiGraph.from.');
  }
  return spaces[space];
}

export function semanticsOf(network: Network): Semantics {
  return semanticsFor(network.getAttribute('meaning') ?? PLAIN);
}

export function profileOf(network: Network): Profile | undefined {
  const name = network.getAttribute('profile');
  return name && PROFILES[name];
}

/** The options of `repair`, with the defaults of the network's profile for those that are not given. */
export function withProfile<Options extends object>(network: Network, options: Options): Options {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...profileOf(network)?.repair, ...Object.fromEntries(given) } as Options;
}

/** Users may add edges with graphology's own methods; these need a line too. */
export function checkEdge(key: string, attributes: EdgeAttributes): void {
  if (attributes.coordinates?.length >= 2 && attributes.sources && typeof attributes.length === 'number') return;
  throw new NetmendError(`Edge ${quote(key)} needs the attributes "coordinates", "length" and "sources".`);
}
