import { execFileSync } from "node:child_process";

/** A new key and certificate for 127.0.0.1, in PEM, that nobody trusts. */
export function selfSignedCertificate(): { key: string; cert: string } {
  const args = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout - -subj /CN=127.0.0.1";
  const pem = execFileSync("openssl", [...args.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const [key, cert] = pem.split(/(?=-----BEGIN)/);
  return { key, cert };
}
