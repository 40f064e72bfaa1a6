import { defineConfig } from "vitest/config";

export default defineConfig({
  // Test files share their imports, since loading the parser and the analysis dominates a short file.
  test: { include: ["tests/**/*.test.ts"], isolate: false, testTimeout: 120_000, hookTimeout: 180_000 },
});
