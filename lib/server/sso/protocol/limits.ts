/** How long a person has at the provider. */
export const LOGIN_MS = 10 * 60_000;

/** For each call that the server makes. */
export const PROVIDER_TIMEOUT_MS = 10_000;

export const MAX_ANSWER_BYTES = 2 ** 20;
