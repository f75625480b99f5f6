import type { NextConfig } from "next";

const WORKER_POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'";

const HEADERS: Record<string, Record<string, string>> = {
  // Z3's memory is a shared one, which some browsers give to isolated pages only.
  "/:path*": { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  "/z3/:path*": { "Content-Security-Policy": WORKER_POLICY },
  "/z3/:version/:file": { "Cache-Control": "public, max-age=31536000, immutable" },
  "/z3/:version/z3-built.wasm.br": { "Content-Encoding": "br", "Content-Type": "application/wasm" },
  "/z3/:version/z3-built.wasm.gz": { "Content-Encoding": "gzip", "Content-Type": "application/wasm" },
};

const config: NextConfig = {
  // Next would otherwise take the outermost folder with a lock file, which may be a user's project or home.
  outputFileTracingRoot: __dirname,
  generateBuildId: () => process.env.GATEHOUSE_BUILD_ID ?? null,
  poweredByHeader: false,
  // In development Next would print each server action's arguments, passwords included.
  logging: false,
  agentRules: false,
  images: { unoptimized: true },
  serverExternalPackages: ["z3-solver"],
  // `npm run typecheck` does this once, for all the sources.
  typescript: { ignoreBuildErrors: true },
  experimental: {
    // The upgrade check would call the package registry.
    agentUpgrade: false,
    authInterrupts: true,
    // An installed package may be read-only.
    isrFlushToDisk: false,
    turbopackSourceMaps: false,
    // Room for the largest document that the reader takes, from an editor.
    serverActions: { bodySizeLimit: "5mb" },
  },
  // A browser asks here when it finds no icon link, and Next drops that link for a moment between two pages.
  rewrites: async () => [{ source: "/favicon.ico", destination: "/icon.svg" }],
  headers: async () =>
    Object.entries(HEADERS).map(([source, headers]) => ({
      source,
      headers: Object.entries(headers).map(([key, value]) => ({ key, value })),
    })),
};

export default config;
