import type { SpaceName } from '../../geometry/space.js';

export function spellCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function spellDistance(space: SpaceName, distance: number, digits = 3): string {
  const spell = (value: number): string =>
    value > 0 && value < 1e-4
      ? String(Number(value.toPrecision(digits)))
      : value.toLocaleString('en-US', { maximumSignificantDigits: digits });
  if (space === 'planar') return `${spell(distance)} ${distance === 1 ? 'unit' : 'units'}`;
  if (distance >= 1000) return `${spell(distance / 1000)} km`;
  if (distance >= 1 || distance === 0) return `${spell(distance)} m`;
  return distance >= 0.01 ? `${spell(distance * 100)} cm` : `${spell(distance * 1000)} mm`;
}

/** Text that is safe in HTML and XML, also in attributes. What XML cannot hold becomes the replacement character. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}
