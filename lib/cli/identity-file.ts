import { writePrivateFile } from "./private-file";

export function writeIdentityFile(path: string, obtainToken: () => Promise<string>): Promise<void> {
  return writePrivateFile(path, async (file) => file.writeFile(`${await obtainToken()}\n`));
}
