import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["tests/rustc/*.check.ts"], testTimeout: 60_000 } });
