// What piscina loads into each worker thread.
module.exports = require("./load-bundle.js").loadBundle("worker").runJob;
