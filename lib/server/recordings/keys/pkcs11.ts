/** Keys that never leave an HSM. The host's environment names the library, the token and the PIN. */
import { createPublicKey } from "node:crypto";
import type * as Binding from "pkcs11js";
import type { RecordingKey } from "@/lib/recording/stream/envelope";
import { unpadOaep } from "./oaep";

const FILE_KEY_BYTES = 16;

interface Token {
  ck: typeof Binding;
  library: Binding.PKCS11;
  slot: Buffer;
  pin: string;
}

const libraries = new Map<string, Binding.PKCS11>();
/** A token locks itself after a few wrong PINs, so one that it has refused is not offered again. */
const refusedPins = new Set<string>();

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** Each thread and bundle gets here by itself, but a library is set up and signed in to once for the whole process. */
function unlessDone(doneCode: number, call: () => void): void {
  try {
    call();
  } catch (error) {
    if (codeOf(error) !== doneCode) throw error;
  }
}

export function hostHasToken(): boolean {
  return Boolean(process.env.GATEHOUSE_PKCS11_MODULE);
}

async function findToken(): Promise<Token> {
  const { GATEHOUSE_PKCS11_MODULE: path, GATEHOUSE_PKCS11_TOKEN: label, GATEHOUSE_PKCS11_PIN: pin } = process.env;
  if (!path || !label || !pin) throw new Error("the host must set GATEHOUSE_PKCS11_MODULE, _TOKEN and _PIN");
  const { default: ck } = await import(/* turbopackIgnore: true */ "pkcs11js").catch((cause: unknown) => {
    throw new Error("the optional package pkcs11js is not built on the host; run `npm rebuild pkcs11js`", { cause });
  });
  const library = libraries.get(path) ?? new ck.PKCS11();
  if (!libraries.has(path)) {
    library.load(path);
    unlessDone(ck.CKR_CRYPTOKI_ALREADY_INITIALIZED, () => library.C_Initialize({ flags: ck.CKF_OS_LOCKING_OK }));
    libraries.set(path, library);
  }
  const slot = library.C_GetSlotList(true).find((each) => library.C_GetTokenInfo(each).label.trim() === label);
  if (!slot) throw new Error("no token has the label in GATEHOUSE_PKCS11_TOKEN");
  return { ck, library, slot, pin };
}

function signIn({ ck, library, pin }: Token, session: Buffer): void {
  try {
    if (!refusedPins.has(pin))
      return unlessDone(ck.CKR_USER_ALREADY_LOGGED_IN, () => library.C_Login(session, ck.CKU_USER, pin));
  } catch (error) {
    if (codeOf(error) !== ck.CKR_PIN_INCORRECT) throw error;
    refusedPins.add(pin);
  }
  throw new Error("the token refused the PIN in GATEHOUSE_PKCS11_PIN");
}

/** A session for each use, so that uses may overlap, and a token that was away is picked up again. */
async function withKey<T>(
  token: Token,
  label: string,
  work: (session: Buffer, key: Buffer) => T | Promise<T>,
): Promise<T> {
  const { ck, library, slot } = token;
  const session = library.C_OpenSession(slot, ck.CKF_SERIAL_SESSION);
  try {
    signIn(token, session);
    library.C_FindObjectsInit(session, [
      { type: ck.CKA_CLASS, value: ck.CKO_PRIVATE_KEY },
      { type: ck.CKA_KEY_TYPE, value: ck.CKK_RSA },
      { type: ck.CKA_LABEL, value: label },
    ]);
    const found = library.C_FindObjects(session, 2);
    library.C_FindObjectsFinal(session);
    if (found.length !== 1)
      throw new Error(`the token has ${found[0] ? "several RSA keys" : "no RSA key"} of this label`);
    return await work(session, found[0]!);
  } finally {
    library.C_CloseSession(session);
  }
}

export async function openTokenKey(label: string): Promise<RecordingKey> {
  const token = await findToken();
  const { ck, library } = token;
  const [modulus, exponent] = (await withKey(token, label, (session, key) =>
    library
      .C_GetAttributeValue(session, key, [{ type: ck.CKA_MODULUS }, { type: ck.CKA_PUBLIC_EXPONENT }])
      .map(({ value }) => value),
  )) as [Buffer, Buffer];

  /** False where the token has no OAEP with SHA-256, as SoftHSM has not. */
  function beginOaep(session: Buffer, key: Buffer, oaepLabel: Uint8Array): boolean {
    const parameter = {
      type: ck.CK_PARAMS_RSA_OAEP,
      hashAlg: ck.CKM_SHA256,
      mgf: ck.CKG_MGF1_SHA256,
      source: 1,
      sourceData: oaepLabel.length > 0 ? Buffer.from(oaepLabel) : undefined,
    };
    try {
      library.C_DecryptInit(session, { mechanism: ck.CKM_RSA_PKCS_OAEP, parameter }, key);
      return true;
    } catch {
      return false;
    }
  }

  const jwk = { kty: "RSA", n: modulus.toString("base64url"), e: exponent.toString("base64url") };
  return {
    publicKey: createPublicKey({ format: "jwk", key: jwk }),
    unwrap: (wrapped, oaepLabel) =>
      withKey(token, label, async (session, key) => {
        const unpads = beginOaep(session, key, oaepLabel);
        if (!unpads) library.C_DecryptInit(session, { mechanism: ck.CKM_RSA_X_509 }, key);
        const plain = await library
          .C_DecryptAsync(session, Buffer.from(wrapped), Buffer.alloc(modulus.length))
          .catch(() => undefined);
        if (!plain || unpads) return plain;
        return unpadOaep(
          Buffer.concat([Buffer.alloc(modulus.length - plain.length), plain]),
          oaepLabel,
          FILE_KEY_BYTES,
        );
      }),
  };
}
