// A look at every feature before any becomes an edge. It checks what the options name, and gathers the evidence for
// what the properties mean. It needs little memory and no order, so a file that is read in parts is judged as a whole.

import type { Position } from 'geojson';
import type { Space } from '../../geometry/space.js';
import type { NetworkAttributes } from '../../network/types.js';
import { blankAtZero } from '../../properties/evidence/ends.js';
import { withRecognised } from '../../properties/evidence/recognise.js';
import { type Sample, valuesOf } from '../../properties/evidence/sample.js';
import { houseNumbersAmong } from '../../properties/evidence/sides.js';
import { recogniseSystems } from '../../properties/evidence/systems.js';
import { type Meaning, PLAIN, Semantics } from '../../properties/meaning.js';
import { directionOf, type OnewayColumn, OSM_ONEWAY_TAGS } from '../../properties/oneway.js';
import { namesIn, ROLE_NAMES, type RoleLists, roleLists } from '../../properties/roles.js';
import { isDirected } from '../../properties/turn.js';
import { isEmpty, numberIn, own, type Properties } from '../../properties/values.js';
import { NetmendError, quote, suggest } from '../../support/errors.js';
import { angleWarning } from '../crs.js';
import { type InputFeature, nameOf } from '../features.js';
import { partsOf } from '../parts.js';
import { combine, type EndSample, emptySample, evidenceIn, offer } from './end-sample.js';
import { LevelReader } from './levels.js';
import { columnOf, combineWords, noteWord, type Vocabulary, wordWarning } from './oneways.js';
import type { Reading } from './options.js';

/** The usual names of a one-way property. Its values turn with their line, even if no directions are read. */
const ONEWAY_NAMES = ['oneway', 'ONEWAY', 'Oneway', 'OneWay', 'ONE_WAY', 'one_way', 'DIR_TRAVEL'];

/** Plain data, which can be sent to another thread. */
export interface SurveyState {
  sample: EndSample;
  /** The names in the options that no feature has had yet; for a role, no line. */
  unseen: Set<string>;
  unseenRoles: Set<string>;
  vocabularies: Map<string, Vocabulary>;
}

export interface Conclusion {
  /** What the graph keeps, as plain JSON. */
  attributes: Pick<NetworkAttributes, 'profile' | 'meaning' | 'levels'>;
  warnings: string[];
}

function linesOf({ geometry }: InputFeature): Position[][] {
  if (geometry?.type === 'LineString') return geometry.coordinates?.length > 1 ? [geometry.coordinates] : [];
  return geometry ? partsOf(geometry, (line) => line.length > 1).lines.map(({ coordinates }) => coordinates) : [];
}

function strikeOff(unseen: Set<string>, properties: Properties): void {
  for (const name of unseen) if (own(properties, name) !== undefined) unseen.delete(name);
}

export class Survey {
  readonly state: SurveyState;
  private readonly reading: Reading;
  private readonly levels: LevelReader;
  private readonly given: RoleLists;
  private readonly amounts: string[];
  private readonly recognises: boolean;
  private readonly onewayNames: string[];

  constructor(reading: Reading) {
    const { roles, oneway, named } = reading;
    this.reading = reading;
    this.levels = new LevelReader(reading, reading.sharedVerticesConnect);
    this.given = roleLists(roles || {});
    this.amounts = [...this.given.totals, ...this.given.lengths];
    this.recognises = roles !== false && roles?.recognise !== false;
    this.onewayNames = [
      ...new Set([...(typeof oneway === 'string' ? [oneway] : []), ...(this.recognises ? ONEWAY_NAMES : [])]),
    ];
    this.state = {
      sample: emptySample(),
      unseen: new Set(named),
      unseenRoles: new Set(namesIn(this.given)),
      vocabularies: new Map(this.onewayNames.map((name) => [name, new Map()])),
    };
  }

  add(feature: InputFeature, index: number): void {
    const { state, onewayNames } = this;
    const properties = feature.properties ?? {};
    if (state.unseen.size > 0) strikeOff(state.unseen, properties);
    const parts = linesOf(feature);
    if (parts.length === 0) return;
    if (state.unseenRoles.size > 0) strikeOff(state.unseenRoles, properties);
    if (this.amounts.length > 0) this.checkAmounts(feature, index);
    for (let i = 0; i < onewayNames.length; i++) {
      const name = onewayNames[i];
      if (properties[name] === undefined) continue;
      noteWord(state.vocabularies.get(name) as Vocabulary, own(properties, name), feature, index);
    }
    offer(state.sample, properties, parts, index);
  }

  /** Takes in what a survey with the same options saw of other features. */
  merge(other: SurveyState): void {
    const { state } = this;
    combine(state.sample, other.sample);
    for (const list of ['unseen', 'unseenRoles'] as const)
      for (const name of state[list]) if (!other[list].has(name)) state[list].delete(name);
    for (const [name, words] of other.vocabularies) combineWords(state.vocabularies.get(name) as Vocabulary, words);
  }

  conclude(space: Space): Conclusion {
    const { reading, state, levels } = this;
    const sample = { ...evidenceIn(state.sample), space };
    if (sample.lines.length > 0) this.checkRolesExist(sample.names);
    const meaning = this.meaningOf(sample);
    const column = meaning.oneways.find(({ name }) => name === reading.oneway);
    const warnings = [
      space.name === 'geographic' ? angleWarning(reading.crs) : undefined,
      column && wordWarning(state.vocabularies.get(column.name) as Vocabulary, column),
      // A misspelt name would silently put every line on the ground.
      ...[...state.unseen].map((name) => `No feature has the property ${quote(name)}.${suggest(name, sample.names)}`),
    ];
    return {
      attributes: {
        ...(reading.profile && { profile: reading.profile }),
        ...(JSON.stringify(meaning) !== JSON.stringify(PLAIN) && { meaning }),
        ...(levels.rules && { levels: levels.rules }),
      },
      warnings: warnings.filter((warning) => warning !== undefined),
    };
  }

  private checkAmounts(feature: InputFeature, index: number): void {
    for (const name of this.amounts) {
      const value = own(feature.properties, name);
      if (isEmpty(value) || !Number.isNaN(numberIn(value))) continue;
      const role = this.given.totals.includes(name) ? 'totals' : 'lengths';
      throw new NetmendError(
        `${nameOf(feature, index)} has ${quote(value)} as its ${quote(name)}, which is in \`${role}\` and so must be a number.`,
      );
    }
  }

  private checkRolesExist(known: string[]): void {
    for (const role of ROLE_NAMES) {
      const name = this.given[role].flat().find((each) => this.state.unseenRoles.has(each));
      if (name !== undefined)
        throw new NetmendError(`\`${role}\`: no line has the property ${quote(name)}.${suggest(name, known)}`);
    }
  }

  private onewayColumns(): OnewayColumn[] {
    const { oneway, onewayValues } = this.reading;
    return [...this.state.vocabularies].flatMap(([name, words]) => {
      if (name === oneway) return columnOf(name, words, onewayValues);
      const hasDirections = [...words.values()].some(({ value }) => directionOf(value));
      return name === 'oneway' || hasDirections ? columnOf(name, words) : [];
    });
  }

  private meaningOf(sample: Sample): Meaning {
    const { reading, recognises } = this;
    const { endLevels, oneway, impliedOneways } = reading;
    const tags = [...this.levels.tags, oneway, ...(impliedOneways ? OSM_ONEWAY_TAGS : [])];
    const structural = [...new Set(tags.filter((tag) => typeof tag === 'string'))];
    const stated = { ...this.given };
    // The levels of the ends swap, but only level lines are cut or merged, and both their pieces have both.
    if (endLevels && !endLevels.some((name) => namesIn(stated).includes(name)))
      stated.sides = [...stated.sides, endLevels];
    const free = sample.names.filter((name) => !structural.includes(name));
    const { roles, unordered } = recognises
      ? withRecognised({ ...sample, names: free }, stated)
      : { roles: stated, unordered: [] };
    const houseNumbers = houseNumbersAmong(sample, roles);
    const zeroIsBlank = blankAtZero(
      sample,
      roles.ranges.filter(([name]) => !houseNumbers.includes(name)),
    );
    const meaning: Meaning = {
      roles,
      recognised: namesIn(roles).filter((name, n, all) => all.indexOf(name) === n && !namesIn(stated).includes(name)),
      houseNumbers,
      ...(zeroIsBlank.length > 0 && { zeroIsBlank }),
      ...(unordered.length > 0 && { unordered }),
      directedTags: recognises,
      oneways: this.onewayColumns(),
      structural,
      levels: [reading.level].flat().filter((tag) => typeof tag === 'string'),
      systems: [],
    };
    const semantics = new Semantics(meaning);
    const taken = namesIn(roles);
    const plain = free.filter((name) => !taken.includes(name));
    const directed = plain.filter((name) => {
      const { opposite, turn } = semantics.column(name);
      if (!recognises || (opposite === name && !turn)) return false;
      return [...new Set(valuesOf(sample, name))].some((value) => isDirected(semantics, name, value));
    });
    meaning.recognised.push(...directed);
    meaning.systems = recogniseSystems(
      sample,
      plain.filter((name) => !directed.includes(name) && !semantics.column(name).stretch),
    );
    return meaning;
  }
}
