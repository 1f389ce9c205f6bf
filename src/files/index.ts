export { readFeatures } from './read-features.js';
export { writeFeatures } from './write-features.js';
