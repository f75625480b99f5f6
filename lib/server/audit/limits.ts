export const MAX_EVENT_BYTES = 2 ** 20;
export const MAX_EVENT_DEPTH = 64;
export const MAX_PAGE_SIZE = 1000;
/** Real logs shrink 10 to 30 times; deflate's utmost is about 1,000. */
export const MAX_INFLATION = 500;
export const MAX_SET_ASIDE_BYTES = 64 * 2 ** 20;
/** A histogram with a filter counts this many matches, from the newest back. */
export const MAX_COUNTED = 200_000;
/** In a log of up to this many events, no search is slow enough to need the store's thread. */
export const SMALL_LOG = 50_000;
