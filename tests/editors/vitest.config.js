import { defineConfig } from "vitest/config";

// Kept out of `npm test`, which must pass where no editor is installed.
export default defineConfig({ test: { include: ["tests/editors/*.check.ts"], testTimeout: 120_000 } });
