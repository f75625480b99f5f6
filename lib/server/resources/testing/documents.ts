import { readResourcesOrThrow } from "@/lib/resources/read";

export function roleYaml(name: string, login = "ubuntu"): string {
  return `kind: role\nversion: v7\nmetadata:\n  name: ${name}\nspec:\n  allow:\n    logins: [${login}]\n`;
}

export function nodeYaml(name: string, labels = "{}", hostname = "host"): string {
  return `kind: node\nversion: v2\nmetadata:\n  name: ${name}\n  labels: ${labels}\nspec:\n  hostname: ${hostname}\n`;
}

export function documentOf(text: string) {
  return readResourcesOrThrow(text).resources[0];
}
