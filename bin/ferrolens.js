#!/usr/bin/env node
const { loadBundle } = require("./load-bundle.js");

// Editors start the server without options, and need not wait for the command-line parser to load.
if (process.argv.slice(2).every((argument) => argument === "--stdio")) loadBundle("server").serve({});
else loadBundle("cli").main(process.argv, (options) => loadBundle("server").serve(options));
