// Headers that the server sets on each request for the pages and routes, over whatever the client sent.
export const ADDRESS_HEADER = "x-gatehouse-address";
export const CERTIFICATE_HEADER = "x-gatehouse-certificate";
export const PATH_HEADER = "x-gatehouse-path";
export const NONCE_HEADER = "x-nonce";
