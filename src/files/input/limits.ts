// What an input may hold. Each limit is far above real use, and docs/files.md states them all.

export const MIB = 2 ** 20;

/** Levels of arrays and objects. GeoJSON needs eight; recursive code overflows the stack at a few thousand. */
export const MAX_DEPTH = 256;

/** Bytes of one input that is read whole, after unpacking. */
export const MAX_BYTES = 8192 * MIB;

/** Unpacked bytes to one byte of gzip. GeoJSON packs between 3 and 50 to 1, and gzip's own ceiling is 1032. */
export const MAX_GZIP_RATIO = 500;

/** Unpacked bytes that are harmless at any ratio. */
export const GZIP_ALLOWANCE = 16 * MIB;

/** Characters of one string or other token. */
export const MAX_TOKEN_LENGTH = 64 * MIB;

/** Digits of one integer. Converting a bigint takes more than linear time. */
export const MAX_DIGITS = 1000;

/** Items of one array, object or sequence: as many as a Map holds, and so as many edges as a graph does. */
export const MAX_ITEMS = 2 ** 24;
