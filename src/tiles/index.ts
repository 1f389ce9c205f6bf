export type { WorkerOptions } from './engines/worker.js';
export type { Progress, Stage, TileOptions } from './options.js';
export {
  type DiagnoseFileOptions,
  type DiagnoseFileResult,
  diagnoseFile,
  type RepairFileOptions,
  type RepairFileResult,
  repairFile,
  runWorker,
} from './verbs.js';
