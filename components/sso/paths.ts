export const SSO_PATH = "/sso";
export const RULES_PATH = "/login-rules";

export function connectorPath(name: string): string {
  return `${SSO_PATH}/connectors/${encodeURIComponent(name)}`;
}

export function rulePath(name: string): string {
  return `${RULES_PATH}/edit/${encodeURIComponent(name)}`;
}
