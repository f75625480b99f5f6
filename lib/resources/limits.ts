export const MAX_INPUT_BYTES = 256 * 2 ** 20;
export const MAX_DOCUMENT_LENGTH = 4 * 2 ** 20;
export const MAX_DOCUMENTS = 1_000_000;
/** In the lists and maps of one resource. Each may be an error, and those are all found before any is counted. */
export const MAX_ENTRIES = 200_000;
export const MAX_DEPTH = 64;
/** How much the aliases of one input may add to it, in characters. */
export const MAX_ALIASED_LENGTH = 4 * 2 ** 20;
export const MAX_ERRORS = 1000;
export const MAX_WARNINGS = 200;
