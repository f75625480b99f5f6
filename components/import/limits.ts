/** For all the files of one import together. `gatehouse create` takes larger ones. */
export const MAX_UPLOAD_BYTES = 64 * 2 ** 20;
