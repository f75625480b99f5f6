import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PASSPHRASE } from "./receiver";

/** Fills a folder with ca, server and client files, by the usual OpenSSL recipe. The client's names `user`. */
export function opensslKeys(user: string, folder: string): string {
  const openssl = (line: string, ...more: string[]) =>
    execFileSync("openssl", [...line.split(" "), ...more], { cwd: folder, stdio: "pipe" });
  const password = `pass:${PASSPHRASE}`;
  const sign = "x509 -req -sha256 -days 365 -CA ca.crt -CAkey ca.key -CAcreateserial";
  writeFileSync(join(folder, "server.ext"), "subjectAltName=DNS:localhost,IP:127.0.0.1\nextendedKeyUsage=serverAuth\n");
  openssl("req -x509 -newkey rsa:2048 -nodes -days 7300 -subj /CN=ca -keyout ca.key -out ca.crt");
  openssl("req -newkey rsa:2048 -subj /CN=localhost -keyout server.key -out server.csr -passout", password);
  openssl(`${sign} -in server.csr -extfile server.ext -out server.crt`);
  openssl("pkey -in server.key -out server-plain.key -passin", password);
  openssl("req -newkey rsa:2048 -nodes -keyout client.key -out client.csr -subj", `/CN=${user}`);
  openssl(`${sign} -in client.csr -out client.crt`);
  return folder;
}
