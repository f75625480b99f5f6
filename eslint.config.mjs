import next from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";

const TESTS = ["**/*.test.{ts,tsx}", "**/testing/**", "e2e/**"];

/** Top to bottom. A folder may import from its own row and from the rows below it. */
const LAYERS = [
  ["app"],
  ["components"],
  ["lib/cli"],
  ["lib/server"],
  ["lib/forwarder", "lib/recorder"],
  ["lib/client"],
  ["lib/prover"],
  ["lib/rbac"],
  ["lib/audit", "lib/locks", "lib/oidc", "lib/recording"],
  ["lib/language"],
  ["lib/resources"],
  ["lib/common"],
];
const FIRST_PURE_LAYER = LAYERS.findIndex((row) => row.includes("lib/recorder"));

const layerRules = LAYERS.map((row, index) => {
  const patterns = [{ regex: "^\\.\\./", message: "Import from another folder with the @/ alias." }];
  const above = LAYERS.slice(0, index).flat();
  if (above.length > 0) patterns.push({ regex: `^@/(${above.join("|")})(/|$)`, message: "Imports run downward only." });
  if (index >= FIRST_PURE_LAYER) {
    patterns.push({ regex: "^(next|react|react-dom|@prisma)(/|$)", message: "This layer is free of frameworks." });
  }
  const paths = [{ name: "next/link", importNames: ["default"], message: "Use components/ui/link." }];
  return {
    files: row.map((folder) => `${folder}/**`),
    ignores: TESTS,
    rules: { "no-restricted-imports": ["error", { patterns, paths }] },
  };
});

export default defineConfig([
  globalIgnores([
    ".next/",
    "dist/",
    "public/",
    "test-results/",
    "playwright-report/",
    "next-env.d.ts",
    "**/generated/",
  ]),
  next,
  nextTypeScript,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/consistent-type-imports": ["error", { fixStyle: "inline-type-imports" }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{app,components,lib}/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: ":function ExpressionStatement[directive='use server']",
          message: "What an inline action closes over goes to the browser under a public key. Put it in an actions.ts.",
        },
      ],
    },
  },
  {
    files: ["{app,components,lib}/**"],
    ignores: [...TESTS, "lib/common/json.ts"],
    rules: {
      "no-restricted-properties": [
        "error",
        { object: "JSON", property: "parse", message: "It can misread escaped keys. Use decodeJson." },
      ],
    },
  },
  layerRules,
]);
