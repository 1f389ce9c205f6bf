import type { WorkFile } from '../work/file.js';

/** One task's share of the result. */
export interface Part<About = unknown> {
  file: WorkFile<About>;
  /** The features whose results a later task gave again. */
  superseded: Set<number>;
}
