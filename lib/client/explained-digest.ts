/** Next passes only an error's digest on to the browser. One that starts with this is followed by words fit to show. */
export const EXPLAINED = "explained: ";
