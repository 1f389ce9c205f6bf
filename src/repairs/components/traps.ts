// A core is a strong component: lines among which a route leads from anywhere to anywhere. A trap is a connected group
// of the lines outside the cores that count.
//
//     a --- b --> c --- d       With the core a-b-e, the lines b-c and c-d are a trap that cannot be left,
//      \   /                    and f-e is one that cannot be reached.
//        e <-- f

import { type Links, lengthOfLinks, weakComponents } from './links.js';
import { strongComponents } from './strong-components.js';

export interface Core {
  /** The number of the weak component that it lies in. */
  component: number;
  links: number[];
  length: number;
}

export interface Trap {
  links: number[];
  length: number;
  /** The nodes of the cores at which a line leads into it, and those at which one comes out. */
  entries: number[];
  exits: number[];
}

/** The strong components that have lines. */
export function findCores(links: Links): Core[] {
  const { source, target } = links;
  const strong = strongComponents(links);
  const weak = weakComponents(links);
  const cores = new Map<number, Core>();
  for (let link = 0; link < source.length; link++) {
    const name = strong[source[link]];
    if (name !== strong[target[link]]) continue;
    const core = cores.get(name) ?? { component: weak[name], links: [], length: 0 };
    if (core.links.push(link) === 1) cores.set(name, core);
  }
  return [...cores.values()].map((core) => ({ ...core, length: lengthOfLinks(links, core.links) }));
}

/** What lies outside these cores. A one-way from one of them to another is no trap. */
export function findTraps(links: Links, cores: Core[]): Trap[] {
  const { source, target } = links;
  const inCore = new Uint8Array(links.nodes);
  for (const core of cores) for (const link of core.links) inCore[source[link]] = inCore[target[link]] = 1;
  const group = weakComponents(links, (link) => !inCore[source[link]] && !inCore[target[link]]);
  const traps = new Map<number, Trap>();
  for (let link = 0; link < source.length; link++) {
    const [from, to] = [source[link], target[link]];
    if (inCore[from] && inCore[to]) continue;
    const name = group[inCore[from] ? to : from];
    const trap = traps.get(name) ?? { links: [], length: 0, entries: [], exits: [] };
    if (trap.links.push(link) === 1) traps.set(name, trap);
    if (inCore[from]) trap.entries.push(from);
    if (inCore[to]) trap.exits.push(to);
  }
  return [...traps.values()].map((trap) => ({ ...trap, length: lengthOfLinks(links, trap.links) }));
}
