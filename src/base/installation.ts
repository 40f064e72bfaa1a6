/** Where this copy of the server lives, and which build it is. */
import { fileURLToPath } from "node:url";

interface Installation {
  readonly root: string;
  readonly buildId: string;
  readonly version: string;
}

/** Handed to each bundle by `bin/load-bundle.js`. Absent when tests import the sources. */
declare const __installation: Installation | undefined;

const installation: Installation =
  typeof __installation === "undefined"
    ? { root: fileURLToPath(new URL("../..", import.meta.url)), buildId: "source", version: "source" }
    : __installation;

/** The folder that holds `package.json`, with forward slashes and none at the end. */
export const PACKAGE_ROOT = installation.root.replaceAll("\\", "/").replace(/\/$/, "");
/** A hash of the bundles, for the keys of cached results. */
export const BUILD_ID = installation.buildId;
export const VERSION = installation.version;
