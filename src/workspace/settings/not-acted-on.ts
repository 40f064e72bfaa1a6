/** Settings that are accepted, so that an existing configuration raises no warning, but that change nothing. */
export const NOT_ACTED_ON: readonly string[] = [];
