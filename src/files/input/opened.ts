/** An input whose first bytes have been looked at. */
export interface Opened {
  /** As messages name it. */
  path: string;
  /** Where it lies, with its side files. For a member of a zip archive, that is a temporary folder. */
  location: string;
  /** The name that a member of a zip archive has as a layer. */
  member?: string;
  head: Buffer;
  /** From the start, with gzip unpacked. */
  bytes: AsyncGenerator<Buffer>;
  gzipped: boolean;
  /** The bytes lie in a file at `location`, just so. */
  seekable: boolean;
  close(): Promise<void>;
}
