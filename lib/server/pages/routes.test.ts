import { expect, onTestFinished, test, vi } from "vitest";
import { placeOf } from "./routes";

const ROUTES = ["/", "/audit", "/recordings", "/recordings/[sid]", "/recordings/live", "/recordings/settings"];
const onAnyThread = () => ROUTES.filter((route) => placeOf(route) === "any thread");

test("pages that use the server's own memory stay on its thread, and with an HSM so do those that use keys", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("GATEHOUSE_PKCS11_MODULE", "");
  expect(onAnyThread()).toEqual(["/", "/audit", "/recordings"]);
  vi.stubEnv("GATEHOUSE_PKCS11_MODULE", "token.so");
  expect(onAnyThread()).toEqual(["/audit"]);
});
